"""Other tools' transducers as sources: which side is the surface, and which of several is meant."""

import twolevel
from morpho.errors import UsageError, notice, suggestion
from morpho.files.kinds import Kind
from morpho.files.streams import read_bytes
from twolevel.calculus.sides import for_model, tagless_side
from twolevel.formats.compiled import Part, Side, reading

_SHOWN_NAMES = 8


def read_compiled(
    path: str, kind: Kind, surface: str, entry: str, exact: bool
) -> list[twolevel.Network]:
    """Each with its surface on the lower side. `exact` keeps the paths symbol for symbol."""
    found: twolevel.Network | list[Part] = kind.read(read_bytes(path), path)
    parts = _chosen([Part(found)] if isinstance(found, twolevel.Network) else found, path, entry)
    networks, notices = [], dict[str, None]()
    with reading(path, "compiled"):
        if len(parts) > 1 and parts[0].foma:
            notices[f"its {len(parts)} networks are composed, as flookup applies them"] = None
            parts = [parts[0]._replace(network=_composed(parts))]
        elif len(parts) > 1:
            names = ", ".join(part.name[:30] or "?" for part in parts[:_SHOWN_NAMES])
            names += ", …" * (len(parts) > _SHOWN_NAMES)
            notices[
                f"its {len(parts)} transducers are joined ({names}), unless --entry names one"
            ] = None
        for part in parts:
            side = surface or tagless_side(part.network)
            if not surface:
                notices[_side_notice(side or part.surface, bool(side))] = None
            network = part.network.inverse() if (side or part.surface) == "upper" else part.network
            networks.append(network if exact else for_model(network, part.foma))
    if notices:
        notice(f"{path}: {'; '.join(notices)}")
    return networks


def _side_notice(side: Side | str, by_tags: bool) -> str:
    reason = "the tags are on the other" if by_tags else "that is the format's custom"
    return f"the surface is its {side} side, as {reason} (--surface overrides this)"


def _chosen(parts: list[Part], path: str, entry: str) -> list[Part]:
    """By its name, or by its place from 1 on."""
    if not entry:
        return parts
    chosen = [part for at, part in enumerate(parts, 1) if entry in (part.name, str(at))]
    if not chosen:
        hint = suggestion(entry, (part.name for part in parts))
        raise UsageError(f"{path} has no transducer {entry}{hint}")
    return chosen[:1]


def _composed(parts: list[Part]) -> twolevel.Network:
    from twolevel.calculus.composition import Cascade
    from twolevel.calculus.flags import obeying
    from twolevel.calculus.machine import Calculus
    from twolevel.calculus.networks import from_network, to_network
    from twolevel.expressions.scope import Mode

    # flookup obeys each network's flags by themselves, and passes none of them on.
    calculus = Calculus()
    machines = [obeying(from_network(calculus, part.network), erase=True) for part in parts]
    return to_network(Cascade(machines, Mode()).machine())
