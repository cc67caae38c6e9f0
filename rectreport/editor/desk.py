"""The one way in to a session from the server's threads."""

import json
import threading

from rectreport.common.feedback import Feedback
from rectreport.editor.orders import Order
from rectreport.editor.session import Session
from rectreport.editor.showing import Json, Showing
from rectreport.errors import RectreportError
from rectreport.search.annealing.schedule import Budget
from rectreport.search.repair.plan import Request
from rectreport.search.repair.repairing import Repairer

SECONDS_TO_FINISH = 3


class Desk:
    """Changes take turns. What is shown is kept ready, so that looking never has to wait."""

    def __init__(self, session: Session) -> None:
        self.session, self._turn = session, threading.Lock()
        self._showing = Showing(session)
        self.project = _encoded(self._showing.project())
        self._publish("")

    def warm_up(self, feedback: Feedback) -> None:
        """Load or compile the search now, so that the first drag is as quick as the rest."""
        project = self.session.project
        anywhere = Request(unsettled=frozenset([project.geography.regions[0].id]))
        repairer = Repairer(project, self.session.now.settled.memory, feedback.note)
        repairer.repaired(anywhere, Budget(chains=1, stages=1, sweeps=1, finishing_stages=2))

    def close(self) -> None:
        """Wait for a save that is under way, and begin no other."""
        self._turn.acquire(timeout=SECONDS_TO_FINISH)

    def follow_files(self) -> None:
        with self._turn:
            if message := self.session.follow_files():
                self._publish(message)

    def obey(self, order: Order) -> bytes:
        self.follow_files()
        with self._turn:
            try:
                self._publish(self.session.obey(order))
            except RectreportError as error:
                return _encoded(self._state | {"message": str(error), "refused": True})
            return self.state

    def _publish(self, message: str) -> None:
        if self._showing.edition != self.session.edition:
            self._showing = Showing(self.session)
            self.project = _encoded(self._showing.project())
        self._state = self._showing.state()
        self.state = _encoded(self._state | {"message": message, "refused": False})
        self.revision = self.session.revision


def _encoded(document: Json) -> bytes:
    return json.dumps(document, separators=(",", ":"), allow_nan=False).encode()
