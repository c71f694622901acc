"""How the caller of exported code may write a taper, a window and a spectrum, in each language."""

_WINDOWS = (
    '"uniform" (the default), "hann", "hamming", "blackman", "blackmanharris", "nuttall", "flattop", '
    '"general_hamming:0.6", "general_cosine:0.5,0.5"'
)
_SPECTRA = f'{_WINDOWS}, "ofdm:64", or lines at f/B: "tones:-1/2,1/2", '

WINDOW = {"python": _WINDOWS, "matlab": _WINDOWS.replace('"', "'")}
TAPER = {
    "python": '"uniform" (the default), "hann", "chebwin:40", ("taylor", 4, 30), or M numbers',
    "matlab": f"{WINDOW['matlab']}, 'bartlett', 'triang', 'cosine', 'gaussian:8', 'kaiser:6', 'chebwin:40', "
    "{'taylor', 4, 30}, or M numbers",
}
SPECTRUM = {
    "python": _SPECTRA + '("tones", positions, powers)',
    "matlab": _SPECTRA.replace('"', "'") + "{'tones', positions, powers}",
}
