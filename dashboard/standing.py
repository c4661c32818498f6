"""How good a profit is, in words: its gap to the optimum, the best known, or failing those the LP bound."""

from dashboard.text import number
from engine import Instance
from engine.relaxation import relax


def yardstick(instance: Instance) -> tuple[float, str]:
    """The profit to measure against, and what it is."""
    if instance.best_known is None:
        return relax(instance).bound, "LP bound"
    return instance.best_known, "optimum" if instance.proven else "best known"


def gap(profit: float, mark: float) -> str:
    """Short, for a scoreboard. A profit above the mark has a negative gap."""
    share = 100 * (mark - profit) / mark if mark else 0.0
    if abs(share) < 1e-9:
        return "0%"
    return f"{share:.2f}%" if abs(share) >= 0.1 else f"{share:.2g}%"


def standing(profit: float, instance: Instance) -> str:
    mark, kind = yardstick(instance)
    shown, distance = number(round(mark, 6)), gap(profit, mark)
    if distance == "0%":
        return f"equal to the {kind}"
    return f"{distance.lstrip('-')} {'above' if profit > mark else 'below'} the {kind}, {shown}"
