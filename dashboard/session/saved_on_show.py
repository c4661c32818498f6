"""A saved run on the live page. It shows what the file holds, until a replay has brought back the ants and trails."""

from collections.abc import Mapping

from dashboard.session.live_colony import LiveColony
from dashboard.session.snapshot import ColonySnapshot
from dashboard.session.stored import StoredColony


class SavedRunOnShow:
    def __init__(self, stored: Mapping[str, StoredColony], live: Mapping[str, LiveColony]) -> None:
        self._stored = stored
        self._live = live  # the colonies that replay it
        self._replayed = 0
        self.end = max(len(colony.rows) * live[letter].cost for letter, colony in stored.items())

    def snapshots(self) -> dict[str, ColonySnapshot]:
        """Each colony at its last stored cycle."""
        return {
            letter: ColonySnapshot(
                recipe=self._live[letter].recipe,
                cost=self._live[letter].cost,
                rows=stored.rows,
                result=stored.result,
                cycle=len(stored.rows),
                finished=stored.finished,
                pending=self._live[letter].pending,
            )
            for letter, stored in self._stored.items()
        }

    def replay(self, distance: int) -> bool:
        """Replay so much more of the run. Returns whether the replay has caught up with the file."""
        position = min(self._replayed + distance, self.end)
        for colony in self._live.values():
            colony.advance_to(position)
        self._replayed = position
        return position == self.end

    def hand_over(self) -> None:
        """Show the replay. Where it took another way than the file, the file's curves stay beside its own."""
        for letter, colony in self._live.items():
            colony.shown = colony.recall(self.end)
            colony.publish()
            if self._stored[letter].first_difference(colony.published.result):
                colony.old_rows = self._stored[letter].rows
