"""What we say of the paper's steps, each named after its equation.

A NOTE is a remark on a step as it is printed. A CORRECTION says in words what to claim instead, and an IMPACT
what that changes in the figures.
"""

# The signal model and the narrowband-signal approximation, (1)–(20)

NOTE_1 = "d_focus(m) and d_point(m) are the distances from element m to p′ and to p."
NOTE_10_AT_CARRIER = "Equation (10) at f = 0."
NOTE_11 = "The equals sign is printed twice."
NOTE_FROM_12_TO_13 = "The passage from (12) to (13), which adds no error."
NOTE_FROM_13_TO_16 = "The passage from (13) to (16), which adds no error."
NOTE_13_TO_20 = "Printed with =, but it inherits the approximation in (12)."

_NOT_ENOUGH = "A small bandwidth is not enough. It holds if"
_CLEAR = "d·Δu stays clear of the first grating lobe over the whole band."

CORRECTION_12 = f"{_NOT_ENOUGH} |S|² is even, the taper is smooth and {_CLEAR}"
CORRECTION_13_16_19 = f"{_NOT_ENOUGH} the taper is smooth and {_CLEAR}"
CORRECTION_17_20 = f"{_NOT_ENOUGH} {_CLEAR}"
IMPACT_12_TO_20 = "Figs. 1–3 are untouched at broadside, where d·|Δu| ≤ ½. Steering can break it."

# The continuous aperture, (21)–(34)

NOTE_21 = "The sum is printed without its index, m."

CORRECTION_22_INTEGRAL = (
    "The integral has no grating lobes. It holds if d·Δu stays clear of the first one over the whole band."
)
IMPACT_22_INTEGRAL = (
    "Fig. 4 is untouched: it has d = ¼, and the text points out the loss of accuracy towards endfire."
)

CORRECTION_22_CLOSED_FORM = "B/(2c) ± 1 must read B/(2c) ± 1/λc."
IMPACT_22_CLOSED_FORM = (
    "Fig. 4 is untouched if it was computed with lengths in wavelengths, where the two forms agree."
)

CORRECTION_31 = (
    "The sum is periodic in v and the integral is not. It holds if v stays clear of the first alias."
)
IMPACT_31 = "No figure is affected: Fig. 5 shows these aliases, and the text discusses them."

CORRECTION_33_34 = (
    "It is exact for every M, since every element lies strictly inside the aperture ±M/2. "
    "The integral converges only conditionally."
)
IMPACT_33_34 = "This strengthens Figs. 7 and 9–11: any gap between their curves is numerical."

# Spectral windows, (37)–(41)

NOTE_37 = "The window shapes |S|² here, though the captions speak of the amplitude spectrum."
CORRECTION_37 = "With ∫W df = 1 it gives R(0) = 1/B, against unit energy. The window needs (1/B)·∫W df = 1."
IMPACT_WINDOW_SCALE = "No figure is affected: the slip is a constant factor, which normalising removes."

NOTE_39 = "True for any integrable w(t). It is the autocorrelation once W is scaled as (37) should be."
NOTE_41 = "Right for a flat spectrum of unit energy. The window quoted for it is not: see uniform_window."

NOTE_UNIFORM_WINDOW = "The sentence before (41): that (40) with W(f) = 1/B is (41)."
CORRECTION_UNIFORM_WINDOW = (
    "With W = 1/B, (41) is B times (40). The uniform window is W = 1, so w(t) = B·sinc(Bt)."
)

# Grating lobes, (42)–(44)

NOTE_42 = "The condition is printed as ≫ 0; it is read as ≫ 1, as the text has it."
CORRECTION_42 = (
    "Beside an edge of the rectangle the error stays near half its height, however long the array. "
    "It holds a beamwidth or more from both edges, and ≫ 0 must read ≫ 1."
)
IMPACT_42 = "No figure is affected: none draws the rectangle, and (44) does not depend on its edges."

NOTE_43_44 = "The weights are 1/M here, for a peak of 1; in (17)–(22) they are 1/√M, for a peak of √M."
CORRECTION_43 = "d ≤ ½ is neither needed nor enough. It holds if d·u_τ stays clear of the next lobe."
IMPACT_43 = "No figure is affected: (44) uses this form only around one lobe."

CORRECTION_44_INTEGRAL = (
    "The sinc must be centred on u_g = k/d, and lobe k has the sign (−1)^(k(M−1)). "
    "No lower limit on u_g is needed."
)
CORRECTION_44_CLOSED_FORM = (
    "The sinc is centred on 0 and the rectangle on u_g. The sinc must read sinc(M·d·(u_τ − u_g))."
)
IMPACT_44 = (
    "The envelopes in Figs. 9–12 are untouched: they use the closed form, which is right, as a magnitude."
)

# The claims in the prose

NOTE_ENVELOPE = "The text calls (44) the envelope of the grating lobes. Here that is read as an upper bound."
CORRECTION_ENVELOPE = (
    "(44) is the level at u_g. The smeared lobe rises above it, most of all near its inner edge. "
    "This bound holds across the lobe."
)
IMPACT_ENVELOPE = "The curves in Figs. 9–12 are right as levels at u_g. As limits they are optimistic."

NOTE_FLAT_IS_BEST = "The text says that a flat spectrum suppresses grating lobes best."
CORRECTION_FLAT_IS_BEST = (
    "While the lobe is smeared over about a beamwidth or less, power at the edges of the band does better. "
    "A flat spectrum does beat a Hann window."
)
IMPACT_FLAT_IS_BEST = "Fig. 8 is untouched: the usual windows fall towards the edges of the band."

NOTE_AMPLITUDE_WINDOW = (
    "The captions window the amplitude |S|, and (37) windows |S|². Here both are Hann, at unit energy."
)
CORRECTION_AMPLITUDE_WINDOW = (
    "The two are different spectra. A Hann window on |S| is a sum of three cosines on |S|²."
)
IMPACT_AMPLITUDE_WINDOW = (
    "We follow (37). If Fig. 1 windowed the amplitude, its curves belong to the squared windows."
)
