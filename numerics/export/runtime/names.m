function [name, parameters] = split_name(value, argument)
% The name and the cell of parameters in 'taylor:4,30' or {'taylor', 4, 30}. The name is '' if there is none.
    name = '';
    parameters = {};
    is_text = @(x) (ischar(x) && size(x, 1) == 1) || (isa(x, 'string') && isscalar(x));
    if is_text(value)
        words = regexp(char(value), '[:,]', 'split');
        name = words{1};
        parameters = cellfun(@read_number, words(2:end), 'UniformOutput', false);
    elseif iscell(value) && ~isempty(value) && is_text(value{1})
        name = char(value{1});
        parameters = reshape(value(2:end), 1, []);
    end
    for k = 1:numel(parameters)
        numbers = checked(parameters{k}, ['each parameter of ', argument], 'nonempty', 'vector');
        parameters{k} = reshape(numbers, 1, []);
    end
    name = lower(strtrim(name));
    name = regexprep(name, '^(boxcar|box|flat|ones|rect|rectangular)$', 'uniform');
    name = regexprep(name, '^(dolph-)?chebyshev$', 'chebwin');
    name = regexprep(name, {'^hanning$', '^cosine_sum$'}, {'hann', 'general_cosine'});
end

function number = read_number(word)
% A decimal, or a fraction such as -1/2. NaN if it is neither.
    parts = str2double(regexp(word, '/', 'split', 'once'));
    number = parts(1) / prod(parts(2:end));
end

function cosines = named_cosines(name, parameters)
% The coefficients of a cosine-sum window, or [] if it is not one.
    known = struct('uniform', 1, 'hann', [0.5, 0.5], 'hamming', [0.54, 0.46], ...
        'blackman', [0.42, 0.5, 0.08], ...
        'blackmanharris', [0.35875, 0.48829, 0.14128, 0.01168], ...
        'nuttall', [0.3635819, 0.4891775, 0.1365995, 0.0106411], ...
        'flattop', [0.21557895, 0.41663158, 0.277263158, 0.083578947, 0.006947368]);
    numbers = [parameters{:}];
    cosines = [];
    if isfield(known, name) && isempty(numbers)
        cosines = known.(name);
    elseif strcmp(name, 'general_hamming') && isscalar(numbers)
        cosines = [numbers, 1 - numbers];
    elseif strcmp(name, 'general_cosine')
        cosines = numbers;
    end
end
