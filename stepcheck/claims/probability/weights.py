"""Finds the densities that a step names by their letters alone, as E_q[…], KL(q‖p) and H(q) do."""

import re
from collections.abc import Iterator

import sympy as sp
from sympy.core.function import AppliedUndef
from sympy.core.symbol import Str

from stepcheck.claims.matrices.nodes import Member
from stepcheck.claims.probability.measures import BLANK, Divergence, Information, Measure
from stepcheck.claims.probability.nodes import Density, Event, Mean, Moment, Total, has_statistics, names_in
from stepcheck.claims.probability.slots import (
    as_density,
    density_of,
    key_of,
    slot_of,
    stem_and_index,
    with_cdfs,
    with_marginals,
    with_ranges_split,
)
from stepcheck.functions.gaussian import gaussian_q, normal_cdf

_WEIGHT = re.compile(r"(?:\(?(?P<x>[^∼]+?)\)?∼)?(?P<letter>[^∼(),|]+)(?:\((?P<slots>[^∼]+)\))?")
_OF_DENSITIES = re.compile(r"(?:[pqfPQ]|pi)(?:[_^'].*)?")


def with_densities(sides: sp.Basic) -> sp.Basic:
    """With every call that is a density made one, and each mean under a density made a sum."""
    sides = sides.xreplace({own: _with_named_slots(own) for own in sides.atoms(Density)})
    letters = {key_of(weight["letter"]) for own in sides.atoms(Mean) for weight in _weights(own)}
    letters |= {key_of(x.letter) for own in sides.atoms(Divergence) for x in own.atoms(Density)}
    calls = (x for x in sides.atoms(AppliedUndef) if key_of(x.name.partition("(·")[0]) in letters)
    sides = with_cdfs(with_marginals(sides.xreplace({call: as_density(call) for call in calls})))
    for under in sorted({own.under for own in sides.atoms(Mean)}, key=str):
        sides = _as_totals(sides, under)
    return with_ranges_split(_with_measures(with_marginals(sides))) if has_statistics(sides) else sides


def _with_named_slots(density: Density) -> Density:
    """A vector may have come into one as the argument of a definition, such as ELBO(w, q)."""
    return Density(density.args[0], *(sp.Tuple(*map(slot_of, part)) for part in density.args[1:]))


def with_normal_tails(sides: sp.Basic) -> sp.Basic:
    """Q and Φ are the standard ones beside the chance of a comparison of a normal variable."""
    calls = sides.atoms(AppliedUndef) if any(own.has(Event) for own in sides.atoms(Density)) else ()
    standard = {"Q": gaussian_q, "Phi": normal_cdf}
    return sides.xreplace(
        {x: standard[x.name](*x.args) for x in calls if x.name in standard and not x.args[1:]}
    )


def _weights(mean: Moment) -> list[re.Match[str]]:
    """The parts of a subscript such as s∼ρ, a∼π(·|s); or none, if it does not name densities."""
    lower = str(mean.under[0]).replace("mid", "|") if mean.under else ""
    lower = lower[1:-1] if re.fullmatch(r"\([^()]*∼.*\)", lower) else lower
    parts = re.split(r",(?=[^,()]+∼)", lower) if lower.count("∼") > 1 else [lower]
    found = [weight for part in parts if (weight := _WEIGHT.fullmatch(part))]
    are_densities = all(weight["x"] or _OF_DENSITIES.fullmatch(weight["letter"]) for weight in found)
    return found if are_densities and len(found) == len(parts) else []


def _conditional(under: sp.Tuple, sides: sp.Basic) -> list[re.Match[str]]:
    """E_{z|x} is under p(z|x), if the step writes that density out and has none but p."""
    of, bar, given = str(under[0]).replace("mid", "|").partition("|") if under else ("", "", "")
    written = sides.atoms(Density)
    firsts = ((x.parts[0] if isinstance(x := own.of[0], Event) else x, own) for own in written)
    is_written = any(key_of(x) == key_of(of) and key_of(own.given) == key_of(given) for x, own in firsts)
    found = _WEIGHT.fullmatch(f"p({of}|{given})")
    return [found] if found and bar and is_written and {own.letter for own in written} == {"p"} else []


def _as_totals(sides: sp.Basic, under: sp.Tuple) -> sp.Basic:
    """All the means with this subscript, or none, so that what is linear in them stays so."""
    means = sorted((own for own in sides.atoms(Moment) if own.under == under), key=str)
    if not means or not all(isinstance(own, Mean) and not own.given for own in means):
        return sides
    named = _weights(means[0]) or _conditional(under, sides)
    found = [_named(weight, under, sides) for weight in named] or [*_implied(means, under)]
    if not found or not all(isinstance(q, Density) and q.is_of_variables for q in found):
        return sides
    weights = [_at_indices(q, under[1:]) for q in found if q is not None]
    variables = [x for q in weights for x in q.of]
    bodies = [own.args[0] for own in means]
    if any(x.free_symbols and not x.has(Density) and not names_in(x) & names_in(*variables) for x in bodies):
        return sides  # What it is taken of depends on them in some way that is not written.
    return sides.replace(
        lambda own: isinstance(own, Mean) and own.under == under,
        lambda own: Total(sp.Mul(*weights) * own.args[0], *variables),
    )


def _at_indices(weight: Density, indices: sp.Tuple) -> Density:
    """A definition that is written in has its own n, which a density found elsewhere in the step has not."""
    own = {k.name: k for k in indices if k.is_Symbol}
    return weight.xreplace({x: own.get(x.name, x) for x in weight.free_symbols})


def _implied(means: list[Mean], under: sp.Tuple) -> Iterator[Density]:
    """The mean of a score or of a likelihood ratio is under the likelihood, as in E_θ[∂ log p(x; θ)/∂θ]."""
    densities = sp.Tuple(*means).atoms(Density)
    if under:
        densities = {own for own in densities if key_of(under[0]) == key_of(own.given)}
    elif not all(own.has(sp.Derivative) for own in means):
        return
    if len(densities) == 1 and all(own.given and own.letter != "P" for own in densities):
        yield from densities


def _named(weight: re.Match[str], under: sp.Tuple, sides: sp.Basic) -> Density | None:
    known = (*sides.free_symbols, *sides.atoms(AppliedUndef, Member))
    slots = {key_of(x): slot_of(x) for x in sorted(known, key=str)}
    written = sorted(sides.atoms(Density), key=str)
    slots |= {key_of(x): x for own in written for x in own.slots}

    def listed(names: str) -> list[sp.Expr]:
        texts = [x for x in re.split("[,;|]", names) if key_of(x) not in ("", "cdot")]
        return [slots.get(key_of(x), _new_slot(x, under[1:])) for x in texts]

    first, given = (*re.split("[|;]", weight["slots"] or "", maxsplit=1), "")[:2]
    of, letter = listed(first) or listed(weight["x"] or ""), weight["letter"]
    same = [own for own in written if key_of(own.letter) == key_of(letter)]
    if weight["slots"] and (same or _OF_DENSITIES.fullmatch(letter)):
        return density_of(same[0].letter if same else letter, of, listed(given)) if of else None
    same = same or [own for own in written if own.letter.partition("_")[0] == letter]
    same = [own for own in same if list(own.of) == of or (not of and BLANK not in own.of)]
    same = [own for own in same if not own.given] or same
    if same or not (of and _OF_DENSITIES.fullmatch(letter)):
        return same[0] if len(same) == 1 else None
    return density_of(letter, of)


def _new_slot(name: str, indices: sp.Tuple) -> sp.Expr:
    return sp.Function(name)(*indices) if indices and re.search("[_^]", name) else sp.Symbol(name, real=True)


def _with_measures(sides: sp.Basic) -> sp.Basic:
    """They take their letter, their variables and their unit from the densities that are written out."""
    if not sides.has(Measure):
        return sides
    written = {own for own in sides.atoms(Density) if BLANK not in own.of}
    logarithms = (own for own in sides.atoms(Total, Mean) if own.has(Density))
    unit = sp.log(2) if any(own.has(1 / sp.log(2)) for own in logarithms) else sp.S.One
    letters = {own.letter for own in written} & {"p", "P", "f"}
    values = {stem_and_index(x)[0]: x for own in sides.atoms(Total) for x in own.args[1:]}

    def value(slot: sp.Expr) -> sp.Expr:
        """The x of X."""
        small = str(slot)[0].lower() + str(slot)[1:]
        return values.get(key_of(small), sp.Symbol(small, real=True)) if written and slot.is_Symbol else slot

    def completed(own: Measure) -> Measure:
        if isinstance(own, Information):
            parts = (sp.Tuple(*map(value, part)) for part in own.parts)
            return Information(Str(min(letters, default="p")), *parts, unit)
        filled = [_filled(x, written) for x in own.parts]
        return own.func(*(filled if len({x.of for x in filled}) == 1 else own.parts), unit)

    return sides.replace(lambda own: isinstance(own, Measure), completed)


def _filled(density: Density, written: set[Density]) -> Density:
    same = [own for own in written if own.letter == density.letter and own.is_of_variables]
    same = [own for own in same if not density.given or own.given == density.given]
    return same[0] if BLANK in density.of and len(same) == 1 else density
