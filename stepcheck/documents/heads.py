"""The shapes of a side that can be defined, such as a, h(t), x[n] and a_k."""

from typing import NamedTuple

from stepcheck.documents.mentions import calls_in, has_binder, letters_in, name_nodes, names_in
from stepcheck.latex import Node
from stepcheck.latex.syntax.probability import statistic_of
from stepcheck.latex.syntax.tree import Name, alone
from stepcheck.latex.syntax.usage import has_upper_index

_INDICES = frozenset("ijklmn")
_SPECIAL = frozenset({"Gamma", "zeta", "delta", "delta[]", "delta_", "J_"})


class Head(NamedTuple):
    """`key` is the name as the reader's scope has it: `a`, `h`, `x[]` or `a_`. An index is a parameter."""

    key: str
    parameters: tuple[str, ...] = ()


def head_of(side: Node | None, body: Node | None) -> Head | None:
    """What `side = body` would define, or None if it does not have the shape of a definition."""
    whole = alone(side) if side else None
    parts = list(whole.children) if whole and whole.kind == "term" else [whole] if whole else []
    name = parts[0] if parts else None
    if whole and has_upper_index(whole):
        return _member(whole, body)
    if isinstance(name, Name) and len(parts) == 3 and parts[1].kind == "bracket":
        return _transform(name, parts[1], parts[2], body)
    if not isinstance(name, Name) or len(parts) > 2 or (name.doubt and name.doubt.kind == "differential"):
        return None
    # E(u) = 0 and P(A) = 1/2 give no function of u or of A.
    if len(parts) == 2 and parts[1].kind == "bracket":
        is_constant = body is not None and not letters_in(parts[1]) & letters_in(body)
        if statistic_of(name, parts[1], is_constant):
            return None
    arguments = _arguments(parts[1]) if len(parts) == 2 else ()
    if arguments is None or name.text == "pi" or (name.primes and (arguments or _is_mentioned(name, body))):
        return None
    is_indexed = name.subscript in _INDICES and bool(name.children) and name.subscript in letters_in(body)
    square = "[]" if arguments and parts[1].text == "[]" else ""
    head = Head((name.stem if is_indexed else name.text) + square, (name.subscript,) * is_indexed + arguments)
    return None if _is_known(name, head, body) or _is_recursive(name, head, body) else head


def spectrum_of(side: Node | None) -> Head | None:
    """X(e^{jω}) and X(jω) are functions of ω."""
    parts = alone(side).children if side and alone(side).kind == "term" else ()
    if len(parts) != 2 or not isinstance(parts[0], Name) or parts[1].text != "()":
        return None
    point = alone(parts[1].children[0])
    phase = alone(point.children[1]) if is_on_the_circle(side) else point
    texts = [item.text for item in phase.children] if len(parts[1].children) == 1 else []
    is_phase = phase.kind == "term" and texts[:1] in (["j"], ["i"]) and texts[1:] in (["omega"], ["Omega"])
    return Head(parts[0].text, (texts[1],)) if is_phase and not parts[0].primes else None


def is_on_the_circle(call: Node | None) -> bool:
    point = alone(alone(call).children[1].children[0]) if call else None
    return point is not None and point.kind == "power" and point.children[0].text == "e"


def marked_name(side: Node | None) -> Name | None:
    """The name in s², g^H or a^T."""
    whole = alone(side) if side else None
    if whole is None or whole.kind != "power" or not isinstance(name := whole.children[0], Name):
        return None
    mark = alone(whole.children[1]).text
    is_marked = mark == "2" or (bool(name.style) and mark in ("H", "T", "top", "dagger"))
    return name if is_marked and name.text not in ("e", "i", "j", "pi") else None


def _member(power: Node, body: Node | None) -> Head | None:
    """L_k^{[t]} has the parameters k and t, if the body has these letters."""
    base, upper = power.children
    lower, above = head_of(base, body), _arguments(alone(upper))
    if lower is None or not above or not set(above) <= letters_in(body) - {*lower.parameters}:
        return None
    head = Head(lower.key + "^", (*lower.parameters, *above))
    return None if head.key in names_in(body) else head


def _transform(name: Name, operand: Node, bracket: Node, body: Node | None) -> Head | None:
    """F{x(t)}(f) has the parameters x and f."""
    inner, outer = head_of(operand.children[0], None), _arguments(bracket)
    if operand.text != "{}" or inner is None or len(inner.parameters) != 1 or not outer:
        return None
    is_general = inner.key in names_in(body) and name.text not in letters_in(body)
    return Head(name.text + "{}", (inner.key, *outer)) if is_general else None


def _arguments(bracket: Node) -> tuple[str, ...] | None:
    arguments = [alone(child) for child in bracket.children]
    if bracket.kind != "bracket" or bracket.text not in ("()", "[]") or set(bracket.marks) - set(",;"):
        return None
    texts = tuple(argument.text for argument in arguments if isinstance(argument, Name))
    return texts if len(set(texts) - {"pi", "e"}) == len(arguments) else None


def _is_mentioned(name: Name, body: Node | None) -> bool:
    return name.text.rstrip("'") in letters_in(body)


def _is_recursive(name: Name, head: Head, body: Node | None) -> bool:
    is_recurrence = bool(name.subscript_letters & _INDICES) and any(
        other.stem == name.stem and other.subscript_letters & name.subscript_letters
        for other in name_nodes(body)
    )
    mentioned = calls_in(body) if head.parameters else names_in(body)
    is_mentioned = head.key in mentioned and not head.key.endswith("_")
    return is_recurrence or is_mentioned or name.text in head.parameters


def _is_known(name: Name, head: Head, body: Node | None) -> bool:
    """`e = lim …` and `Γ(n) = (n − 1)!` are claims, while `e = c/a` and `Γ(z) = (z − 1)/(z + 1)` are not."""
    kinds = {node.kind for node in body.walk()} if body else set()
    if head.key in ("e", "i", "j") and not head.parameters:
        return has_binder(body) or (not letters_in(body) and (head.key == "e" or "root" in kinds))
    is_plain = head.key in _SPECIAL and (len(head.parameters) == 1 or head.key != "Gamma")
    is_special = bool(head.parameters) and (is_plain or name.stem == "J_")
    return is_special and (has_binder(body) or bool(kinds & {"factorial", "root", "cases", "function"}))
