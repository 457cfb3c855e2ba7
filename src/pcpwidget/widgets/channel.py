"""What the page sends back.

The page keeps its commands in the `_inbox` trait until `_ack` covers them, and meanwhile
lays them over Python's state. So an echo cannot disturb a gesture, and a busy kernel only
delays. Questions that change nothing come as custom messages.
"""

from collections.abc import Callable, Iterable, Mapping
from inspect import signature
from typing import Any

from ..view.history import gesture
from .jobs import describe
from .publisher import Publisher

Message = Mapping[str, Any]
#: By the type of a message, a function whose parameters are its fields.
Handlers = Mapping[str, Callable[..., Any]]
_REMEMBERED_VIEWS = 32


class PageChannel:
    def __init__(self, publisher: Publisher, commands: Handlers, questions: Handlers) -> None:
        self._publisher, self.commands, self.questions = publisher, commands, questions
        #: The number of each view's last command.
        self._received: dict[str, int] = {}

    def receive(self, inbox: Iterable[Message]) -> None:
        for command in inbox:
            if not self._is_new(command["view"], command["seq"]):
                continue
            with self._publisher.batch():
                try:
                    with gesture(command.get("gesture")):
                        _call(self.commands[command["type"]], command)
                except Exception as error:
                    self._publisher.show_error(describe(error))
                self._publisher.put({"_ack": self._received})

    def _is_new(self, view: str, number: int) -> bool:
        with self._publisher.lock:
            others = dict(self._received)
            if number <= others.pop(view, 0):
                return False
            self._received = dict([*others.items(), (view, number)][-_REMEMBERED_VIEWS:])
            return True

    def answer(self, question: Message) -> dict[str, Any]:
        try:
            reply = {"answer": _call(self.questions[question["ask"]], question)}
        except Exception as error:
            reply = {"error": describe(error)}
        return {"id": question["id"], **reply}


def _call(handler: Callable[..., Any], message: Message) -> Any:
    fields = signature(handler).parameters
    return handler(**{name: value for name, value in message.items() if name in fields})
