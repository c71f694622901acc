function S = spectrum_of(spectrum, must_be_even)
% A shape of |S|^2 over x = f/B in [-1/2, 1/2], at unit energy: a cosine sum, OFDM or tones.
    [name, parameters] = split_name(spectrum, 'spectrum');
    if strcmp(name, 'ofdm') && isscalar([parameters{:}])
        count = checked(parameters{1}, 'spectrum: K', 'integer', 'positive', '<=', 65536);
        positions = ((1:count) - (count + 1) / 2) / count;
        S = struct('kind', 'ofdm', 'positions', positions, 'powers', ones(1, count) / count);
    elseif strcmp(name, 'tones') && ~isempty(parameters)
        S = tones_of(parameters);
        if nargin > 1 && must_be_even && ~S.is_even
            error('stepcheck:input', 'spectrum must be even for this formula, and these tones are not');
        end
    else
        S = struct('kind', 'cosines', 'cosines', window_cosines(spectrum, ', ofdm:K, tones:X1,X2,...'));
    end
end

function S = tones_of(parameters)
% Spectral lines, from their positions, or from a vector of positions and a vector of powers.
    if all(cellfun(@isscalar, parameters))
        parameters = {[parameters{:}]};
    end
    positions = checked(parameters{1}, 'spectrum: each position', '>=', -0.5, '<=', 0.5);
    powers = ones(size(positions));
    if numel(parameters) > 1
        powers = checked(parameters{2}, 'spectrum: each power', 'nonnegative');
    end
    if numel(parameters) > 2 || numel(powers) ~= numel(positions) || ~any(powers)
        error('stepcheck:input', 'spectrum: tones need positions and as many powers, not all zero');
    end
    is_even = isequal(sortrows([positions; powers]'), sortrows([-positions; powers]'));
    S = struct('kind', 'tones', 'positions', positions, 'powers', powers / sum(powers), 'is_even', is_even);
end

function cosines = window_cosines(spectrum, other_choices)
% The coefficients of the density a0 + a1*cos(2*pi*x) + a2*cos(4*pi*x) + ..., at unit energy.
    [name, parameters] = split_name(spectrum, 'spectrum');
    cosines = named_cosines(name, parameters);
    if isempty(cosines)
        error('stepcheck:input', ['this spectrum is not taken here. Use uniform, hann, hamming, blackman, ', ...
            'blackmanharris, nuttall, flattop, general_hamming:ALPHA, general_cosine:A0,A1,...', ...
            other_choices]);
    elseif cosines(1) <= 0
        error('stepcheck:input', 'spectrum: the first of the cosines is the energy, and must be positive');
    end
    cosines = cosines / cosines(1);
end

function [coefficient, count] = cosines_of(spectrum)
% A cosine-sum window's coefficient as a function of its index from 0, and the number of them.
    cosines = window_cosines(spectrum, '');
    coefficient = @(k) item(cosines, k);
    count = numel(cosines);
end

function R = autocorrelation(S, s)
% R at the delay s/B: the integral over the band of the density times exp(j*2*pi*s*x).
    switch S.kind
        case 'cosines'
            R = sinc(s);
            for k = 1:numel(S.cosines) - 1
                R = R + S.cosines(k + 1) / 2 * (sinc(s + k) + sinc(s - k));
            end
        case 'ofdm'
            count = numel(S.positions);
            R = dirichlet(count, s / count) / count;
        case 'tones'
            R = weighted_sum(@(x) cis(s .* x), S.positions, S.powers, ndims(s));
            if S.is_even
                R = real(R);
            end
    end
end

function value = band_mean(S, integrand, depth)
% The integral over the band of the density times integrand(x).
    if nargin < 3, depth = 1; end
    if strcmp(S.kind, 'cosines')
        harmonics = 2 * pi * (0:numel(S.cosines) - 1);
        density = @(x) reshape(cos(x(:) * harmonics) * S.cosines', size(x));
        value = integrate(@(x) density(x) .* integrand(x), -0.5, 0.5, depth);
    else
        value = weighted_sum(integrand, S.positions, S.powers, depth);
    end
end
