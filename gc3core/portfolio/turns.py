"""Whose turn it is: the search that has had the least work for its share."""

from collections import defaultdict
from dataclasses import dataclass

from gc3core.portfolio.question import Question
from gc3core.portfolio.searches import Search
from gc3core.portfolio.state import Run


@dataclass
class _Account:
    """One kind of search, over all questions and components of a run."""

    work: float = 0
    charged: float = 0  # the work of each turn, divided by the share at that time
    favored_until: float = 0  # a point in the run's work


class Turns:
    """Shares a run's work among the searches, and favors those that have made progress."""

    def __init__(self, run: Run) -> None:
        self.run = run
        self.work = 0.0
        self.accounts = defaultdict[str, _Account](_Account)

    def take(self, *questions: Question) -> None:
        """Give one turn to one search of these open questions."""
        schedule = self.run.schedule
        asked_by = {search: question for question in questions for search in question.searches()}
        search = min(asked_by, key=self._standing)
        account = self.accounts[search.name]
        share = self._share(search)

        turn = search.turn(max(schedule.shortest_turn, schedule.turn_growth * account.work))

        self.run.evaluations += turn.evaluations
        self.work += turn.work
        account.work += turn.work
        account.charged += turn.work / share
        if turn.coloring is not None or turn.refuted:
            account.favored_until = schedule.favor_lasts * self.work
        asked_by[search].note(search, turn)

    def _share(self, search: Search) -> float:
        if self.work < self.accounts[search.name].favored_until:
            return search.share * self.run.schedule.favor
        return search.share

    def _standing(self, search: Search) -> float:
        return self.accounts[search.name].charged + search.entry_work / self._share(search)
