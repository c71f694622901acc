function w = taper_of(taper, elements)
% The weight as a function of m, the index from the array's centre. It is 0 beyond both ends.
    entries = 0;
    starts = zeros(size(elements));
    for count = reshape(unique(elements), 1, [])
        starts(elements == count) = numel(entries);
        entries = [entries; taper_weights(taper, count)]; %#ok<AGROW>
    end
    half = (elements - 1) / 2;
    w = @(m) item(entries, (abs(m) <= half) .* (starts + half + m));
end

function y = item(entries, place)
% The entries at PLACE, counted from 0, in the size of PLACE.
    y = reshape(entries(place + 1), size(place));
end

function weights = taper_weights(taper, count)
% A column of weights: as they were given, or a symmetric window at unit energy.
    [name, parameters] = split_name(taper, 'taper');
    if isempty(name)
        if ~(isnumeric(taper) && isvector(taper) && numel(taper) == count && all(isfinite(taper)))
            error('stepcheck:input', 'taper must be a name or %d finite weights', count);
        end
        weights = double(full(taper(:)));
        return
    end
    weights = named_window(name, parameters, count);
    if count == 1
        weights = 1;
    elseif ~all(isfinite(weights)) || max(abs(weights)) < 1e-15
        error('stepcheck:input', 'taper ''%s'' is all zero or not finite for %d elements', name, count);
    end
    weights = weights + flipud(weights);
    weights = weights / norm(weights);
end

function weights = named_window(name, parameters, count)
% A symmetric window on any scale, as scipy.signal.get_window defines it.
    m = (0:count - 1)' - (count - 1) / 2;
    x = m / max(count - 1, 1);
    cosines = named_cosines(name, parameters);
    if ~isempty(cosines)
        weights = cos(2 * pi * x * (0:numel(cosines) - 1)) * cosines';
        return
    end
    p = [parameters{:}];
    switch sprintf('%s/%d', name, numel(p))
        case 'bartlett/0'
            weights = 1 - 2 * abs(x);
        case {'triang/0', 'triangle/0'}
            weights = 1 - abs(m) / ceil(count / 2);
        case 'binomial/0'
            logs = -gammaln((count + 1) / 2 + m) - gammaln((count + 1) / 2 - m);
            weights = exp(logs - max(logs));
        case 'cosine/0'
            weights = cos(pi * m / count);
        case 'gaussian/1'
            weights = exp(-(m / p) .^ 2 / 2);
        case 'kaiser/1'
            weights = real(besseli(0, abs(p) * sqrt(1 - 4 * x .^ 2))) / real(besseli(0, abs(p)));
        case 'chebwin/1'
            weights = chebyshev_window(m, p);
        case {'taylor/0', 'taylor/1', 'taylor/2'}
            settings = [4, 30];
            settings(1:numel(p)) = p;
            weights = taylor_window(m, settings(1), abs(settings(2)));
        otherwise
            error('stepcheck:input', ['taper ''%s'' with %d parameter(s) is not known here. Use uniform, ', ...
                'hann, hamming, blackman, blackmanharris, nuttall, flattop, bartlett, triang, cosine, ', ...
                'general_hamming:ALPHA, general_cosine:A0,A1,..., gaussian:STD, kaiser:BETA, ', ...
                'binomial, chebwin:DB, taylor:NBAR,DB, or weights'], name, numel(p));
    end
end

function weights = chebyshev_window(m, level_db)
% Dolph's weights: the inverse DFT of a Chebyshev polynomial's samples.
    count = numel(m);
    k = (0:count - 1)';
    x = cosh(acosh(10 ^ (abs(level_db) / 20)) / max(count - 1, 1)) * cos(pi * k / count);
    pattern = cos((count - 1) * acos(max(-1, min(1, x))));
    lobe = abs(x) > 1;
    pattern(lobe) = pattern(lobe) .* cosh((count - 1) * acosh(abs(x(lobe))));
    weights = real(fft(pattern .* (1 - 2 * mod(k, 2)) .* exp(-1i * pi * k / count)));
end

function weights = taylor_window(m, nbar, level_db)
% Taylor's weights: the first nbar - 1 sidelobes lie near -level_db.
    checked(nbar, 'nbar of a Taylor taper', 'integer', 'positive');
    checked(level_db, 'the level of a Taylor taper, in dB,', 'nonnegative');
    a = acosh(10 ^ (level_db / 20)) / pi;
    n = 1:nbar - 1;
    nulls_squared = nbar ^ 2 * (a ^ 2 + (n - 0.5) .^ 2) / (a ^ 2 + (nbar - 0.5) ^ 2);
    weights = ones(size(m));
    for k = n
        harmonic = (-1) ^ (k + 1) * prod(1 - k ^ 2 ./ nulls_squared) / prod(1 - k ^ 2 ./ n(n ~= k) .^ 2);
        weights = weights + harmonic * cos(2 * pi * k * m / numel(m));
    end
end
