"""Sums, products, limits, integrals, derivatives and values between limits. All stay unevaluated."""

from dataclasses import replace

import sympy as sp
from sympy.core.function import AppliedUndef

from stepcheck.claims.binders import Binder
from stepcheck.latex.places import Unreadable
from stepcheck.latex.syntax.indices import spelt
from stepcheck.latex.syntax.looks import is_vector
from stepcheck.latex.syntax.tree import Doubt, Name, Node, alone, mentions
from stepcheck.latex.syntax.usage import CONSTANTS, index_of
from stepcheck.latex.syntax.vocabulary import EXTREMA
from stepcheck.latex.translation.cancelling import settle_divisors
from stepcheck.latex.translation.conditions import clauses
from stepcheck.latex.translation.context import Context
from stepcheck.latex.translation.extrema import extremum_value
from stepcheck.latex.translation.linear import range_over_entries
from stepcheck.latex.translation.opaque import subscripted_value
from stepcheck.latex.translation.ranges import (
    PAIRED,
    compared_in,
    in_angles,
    lower_chain,
    note_period,
    range_of,
)
from stepcheck.latex.translation.subsets import chosen_indices, subset_value
from stepcheck.latex.translation.symbols import variable_of
from stepcheck.latex.translation.windows import over


def index_symbol(name: str, first: sp.Expr) -> sp.Symbol:
    """An index is an integer only if it certainly is: SymPy turns cos(2πm) into 1 for an integer m."""
    return sp.Symbol(name, integer=True) if first.is_integer or first is -sp.oo else _running(name, first)


def _running(name: str, *ends: sp.Expr) -> sp.Symbol:
    """It is real unless it runs to or from something complex."""
    is_complex = any(end.has(sp.I) or any(not s.is_real for s in end.free_symbols) for end in ends)
    is_real = not is_complex or all(end.is_extended_real for end in ends)
    return sp.Symbol(name, real=True) if is_real else sp.Symbol(name, complex=True)


def big_value(big: Node, body: Node, context: Context) -> sp.Expr:
    if big.children[0].text == "lim":
        return _limit(big, body, context)
    if big.children[0].text in EXTREMA:
        return extremum_value(big, body, context)
    if indices := chosen_indices(big, body, context):
        return subset_value(big, body, indices, context)
    if (nested := _over_a_pair(big, body, context)) is not None:
        return nested
    name, first, last, condition = range_of(big, body, context)
    index, is_sum = index_symbol(name, first), big.children[0].text == "sum"
    context.ends[index] = first, last
    with context.binding(name, index):
        term = context.value(body)
        kept = sp.And(*clauses(condition, context)) if condition else sp.true
    sign = sp.Sum if is_sum else sp.Product
    if condition is None:
        is_over_a_set = any(node.text == "∈" for node in big.walk())
        is_open = getattr(first, "name", "").startswith("first_") and not is_over_a_set
        if is_open and (end := range_over_entries(index, term)) is not None:
            context.doubts.pop(Doubt("range", name, "", big.place), None)
            first, last = sp.S.One, end
        settle_divisors(index, first, term, context)
        if is_sum and first is -sp.oo and term.has(sp.KroneckerDelta):
            samples = sp.Tuple(*term.atoms(sp.KroneckerDelta)).free_symbols - {index}
            context.regions += [
                sp.Contains(s, sp.S.Integers) for s in sp.ordered(samples) if not s.is_integer
            ]
            return over(term, Binder(sp.Sum, index, first, last))
        if is_sum and (delta := _sifting(term, index, context)):
            context.assume(f"the other index of δ is one of the values of {name}", big.place)
            return term.subs(index, sum(delta.args) - index)
        return sign(term, (index, first, last))
    left_out = _left_out(kept, index)
    can_subtract = left_out is not None and is_sum and not term.subs(index, left_out).has(sp.zoo, sp.nan)
    if not (index.is_integer or can_subtract):
        raise Unreadable("a condition under this sign is read only with the index's range", big.place)
    settle_divisors(index, first, term, context)
    is_guessed = Doubt("range", name, "", big.place) in context.doubts and not big.child("upper")
    # A range that is not written holds the index that is left out of it.
    if can_subtract and (not index.is_integer or (is_guessed and getattr(left_out, "is_Symbol", False))):
        return sign(term, (index, first, last)) - term.subs(index, left_out)
    if left_out is not None and left_out.is_Symbol and left_out not in context.bound.values():
        whole = sp.Contains(left_out, sp.S.Integers, evaluate=False)
        context.customary += [
            whole,
            *(order for order in (left_out >= first, left_out <= last) if order is not sp.true),
        ]
    wholes = (part for part in kept.atoms(sp.Contains) if part.args[1] is sp.S.Integers)
    kept = kept.xreplace({part: sp.Eq(sp.floor(part.args[0]), part.args[0]) for part in wholes})
    return sign(sp.Piecewise((term, kept), (int(not is_sum), True)), (index, first, last))


def _sifting(term: sp.Expr, index: sp.Symbol, context: Context) -> sp.Expr | None:
    """A factor δ_ij, whose other index is free or has the same range."""
    ends = context.ends[index]
    for delta in sp.Mul.make_args(term) if "delta_" in context.own_usage.sequences else ():
        if isinstance(delta, sp.KroneckerDelta) and index in delta.args:
            other = sum(delta.args) - index
            if other.is_Symbol and context.ends.get(other, ends) == ends and not sp.Tuple(*ends).has(other):
                return delta
    return None


def _left_out(kept: sp.Basic, index: sp.Symbol) -> sp.Expr | None:
    """The i of j ≠ i, or of i ≠ j."""
    if not isinstance(kept, sp.Ne) or index not in kept.args:
        return None
    other = kept.rhs if kept.lhs == index else kept.lhs
    return None if other.has(index) else other


def _over_a_pair(big: Node, body: Node, context: Context) -> sp.Expr | None:
    """One sign over i < j is a sign for each, if nothing else gives either a value."""
    compared = compared_in(big)
    names = {compared[0].text, compared[2].text} if compared else set()
    if not (compared and names <= PAIRED and all(mentions(body, name) for name in names)):
        return None
    if names & {*context.bound, *context.usage.free} or not context.scope.has_open_ranges:
        return None
    both, one = "the sign runs over both its letters", f"it runs over {compared[0].text} alone"
    if not context.decide("extent", None, compared[0].text < compared[2].text, both, one, big.place):
        return None
    lower = big.children[1]
    chain = Node("chain", lower.place, (compared[0],))
    outer = (big.children[0], replace(lower, children=(Node("condition", lower.place, (chain,)),)))
    return big_value(replace(big, children=outer), Node("term", body.place, (big, *body.children)), context)


def _limit(big: Node, body: Node, context: Context) -> sp.Expr:
    chain, name = lower_chain(big), index_of(big)
    if name is None or len(chain) != 3 or chain[1].text != "→" or big.child("upper"):
        raise Unreadable("a limit needs its variable and its point, as in \\lim_{x \\to 0}", big.place)
    target, direction = chain[2], "+-"
    sided = next((node for node in target.walk() if node.kind == "side"), None)
    if sided is not None:
        target, direction = _without(target, sided), sided.children[1].text
    point = context.value(target)
    if name.text in context.own_usage.complex:
        raise Unreadable("a limit in the complex plane is not read", big.place)
    variable = _running(name.text, point)
    if point.is_infinite and name.text in ("k", "m", "n", "M", "N"):
        whole, real = f"{name.text} runs through the integers", f"{name.text} runs through the reals"
        variable = (
            sp.Symbol(name.text, integer=True)
            if context.decide("limit", name.text, True, whole, real, big.place)
            else variable
        )
    with context.binding(name.text, variable):
        function = context.value(body)
    settle_divisors(variable, None, function, context)
    return sp.Limit(function, variable, point, direction)


def _without(tree: Node, postfix: Node) -> Node:
    if tree is postfix:
        return postfix.children[0]
    if isinstance(tree, Name):
        return tree
    return Node(tree.kind, tree.place, tuple(_without(child, postfix) for child in tree.children), tree.text)


def integral_value(integral: Node, body: Node | None, context: Context) -> sp.Expr:
    differential = integral.children[-1]
    if not isinstance(differential, Name) or is_vector(differential):
        raise Unreadable("only integrals over one real variable are read", integral.place)
    name, period = differential.text, _period(integral, body, context)
    ends = _integration_limits(integral, context) if period is None else (-period / 2, period / 2)
    variable = _running(name, *ends) if ends else variable_of(differential, context)
    if not ends:
        context.warn(
            "antiderivative", "∫", "an integral with no limits is fixed only up to a constant", integral.place
        )
    if any(y == name for y, _ in context.usage.dependent) or name in context.own_usage.functions:
        context.warn(
            "dependence", name, f"{name} is integrated over, but is also a function", differential.place
        )
    with context.binding(name, variable):
        integrand = context.value(body) if body else sp.S.One
    settle_divisors(variable, None, integrand, context)
    if period is not None and integrand.has(AppliedUndef, sp.Sum):
        note_period(name, ends[0], ends[1], integral, context)
    elif period is not None and sp.expand(integrand.subs(variable, variable + period) - integrand) != 0:
        context.warn(
            "range", name, "this is not seen to be periodic, so it may start anywhere", integral.place
        )
        ends = tuple(end + sp.Symbol(f"middle_{name}", real=True) for end in ends)
    return sp.Integral(integrand, (variable, *ends))


def _period(integral: Node, body: Node | None, context: Context) -> sp.Expr | None:
    """The 2π, ⟨T⟩ or T₀ under an integral with no upper limit. A plain T may be a set."""
    chain = () if integral.child("upper") else lower_chain(integral)
    if len(chain) != 1 or spelt(chain[0]) in context.scope.ranges:
        return None
    lower, variable = spelt(chain[0]), integral.children[-1].text
    is_duration = lower in ("T_0", "T_o") or (lower == "T" and body is not None and mentions(body, "T"))
    is_turn = [node.text for node in alone(chain[0]).children] == ["2", "pi"]
    if variable in ("omega", "Omega"):  # It may be a solid angle, over a hemisphere.
        is_turn &= body is not None and mentions(body, variable) and not mentions(body, "theta")
    period = chain[0] if is_turn or (is_duration and variable in ("t", "tau")) else in_angles(chain[0])
    return context.value(period) if period else None


def _integration_limits(integral: Node, context: Context) -> tuple[sp.Expr, ...]:
    chain, upper = lower_chain(integral), integral.child("upper")
    if not chain and not upper:
        return ()
    if not upper and len(chain) == 1 and alone(chain[0]).kind == "set" and alone(chain[0]).text == "R":
        return -sp.oo, sp.oo
    if not upper and (region := _region(integral, chain)) and context.scope.has_open_ranges:
        if ends := context.scope.ranges.get(region):
            return sp.S.One * ends[0], sp.S.One * ends[1]
        hint = f"% stepcheck: range {region} = FIRST .. LAST"
        context.warn(
            "range", region, f"{region} is read as any interval; add the hint `{hint}`", integral.place
        )
        start = sp.Symbol(f"start_{region}", real=True)
        return start, start + sp.Symbol(f"length_{region}", positive=True)
    if not upper or not chain:
        raise Unreadable("an integral over a set or a path is not read; give both limits", integral.place)
    name = integral.children[-1].text
    if len(chain) > 1 and not (len(chain) == 3 and chain[1].text == "=" and alone(chain[0]).text == name):
        raise Unreadable("this lower limit is not understood", integral.place)
    ends = context.value(chain[-1]), context.value(upper.children[0])
    if any(end.has(sp.I) for end in ends):
        raise Unreadable("an integral along a complex path is not read", integral.place)
    return ends


def _region(integral: Node, chain: tuple[Node, ...]) -> str | None:
    """The A of ∫_A or of x ∈ A. A path, or the set of a complex variable, is no interval."""
    variable, region = integral.children[-1].text, alone(chain[-1])
    is_member = len(chain) == 3 and chain[1].text == "∈" and alone(chain[0]).text == variable
    if not isinstance(region, Name) or not (is_member or len(chain) == 1) or is_vector(region):
        return None
    is_path = region.letter in ("C", "L", "Gamma") or variable in ("z", "s", "w", "zeta")
    is_path &= (region.letter, region.style, variable) != ("S", "cal", "s")  # A space of states.
    is_measure = variable[0].isupper() or variable in ("mu", "nu", "sigma", "ell", "l")
    return region.text if region.letter[0].isupper() and not (is_path or is_measure) else None


def prime_value(node: Node, context: Context) -> sp.Expr:
    """(x^2 + 1)' is a derivative with respect to its only variable."""
    function = context.value(node.children[0])
    if len(function.free_symbols) != 1:
        raise Unreadable("it is not clear which variable this prime differentiates by", node.place)
    return sp.Derivative(function, *function.free_symbols)


def between_value(node: Node, context: Context) -> sp.Expr:
    """[F]_a^b is F(b) − F(a), and F|_{x=a} is F(a)."""
    body, chains, upper = node.children[0], node.children[1].children[0].children, node.child("upper")
    is_label = all(len(chain.children) == 1 for chain in chains) and (not upper or len(chains) > 1)
    if is_label and (body.kind in ("term", "call") or (body.kind == "bracket" and body.text in ("[]", "()"))):
        return subscripted_value(node, context)
    if len(chains) > 1 and not upper:  # At x = a, y = b: one after the other.
        lower, condition = node.children[1], node.children[1].children[0]
        first, rest = (
            replace(lower, children=(replace(condition, children=c),)) for c in (chains[:1], chains[1:])
        )
        inner = Node("term", body.place, (replace(node, children=(body, rest)),))
        return between_value(replace(node, children=(inner, first)), context)
    chain = lower_chain(node)
    is_named = len(chain) == 3 and chain[1].text == "=" and isinstance(alone(chain[0]), Name)
    is_bracket = body.kind == "term" or (body.kind == "bracket" and body.text in ("[]", "()"))
    if not is_bracket or not (is_named or (upper and len(chain) == 1)):
        raise Unreadable("a subscript on this is not read", node.place)
    name = alone(chain[0]).text if is_named else _evaluated_variable(body, context)
    start = _value_at(body, name, context.value(chain[-1]), context)
    return _value_at(body, name, context.value(upper.children[0]), context) - start if upper else start


def _evaluated_variable(body: Node, context: Context) -> str:
    letters = {node.text for node in body.walk() if isinstance(node, Name)} - CONSTANTS
    names = letters - context.usage.functions
    for candidates in (names & context.own_usage.integrated, letters & context.usage.integrated, names):
        if len(candidates) == 1:
            return candidates.pop()
    if len(usual := names & {"t", "x", "tau"}) == 1:
        context.warn("extent", None, f"{min(usual)} is taken to run between these limits", body.place)
        return min(usual)
    raise Unreadable("it is not clear which variable runs between these limits; write _{x=a}^{b}", body.place)


def _value_at(body: Node, name: str, point: sp.Expr, context: Context) -> sp.Expr:
    variable = _running(name, point)
    with context.binding(name, variable):
        general = context.value(body)
    settle_divisors(variable, None, general, context)
    if not general.has(variable):
        context.warn("dependence", None, f"nothing here is written to depend on {name}", body.place)
    if point.is_infinite:
        return sp.Limit(general, variable, point)
    if general.has(sp.Derivative, sp.Subs):
        return sp.Subs(general, variable, point)
    with context.binding(name, point):
        return context.value(body)
