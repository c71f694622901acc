"""The helpers for tapers and spectra that are copied into exported files."""
