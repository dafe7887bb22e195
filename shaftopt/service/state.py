"""What the routes of one server share."""

from typing import Annotated

from fastapi import Depends, Request

from shaftopt.frozen import frozen
from shaftopt.service.jobs.dispatcher import Dispatcher
from shaftopt.service.jobs.store import RunStore
from shaftopt.service.jobs.workers import RequestWorkers
from shaftopt.service.settings import Settings


@frozen
class ServerState:
    settings: Settings
    store: RunStore
    dispatcher: Dispatcher
    workers: RequestWorkers


async def _shared(request: Request) -> ServerState:
    shared: ServerState = request.app.state.shared
    return shared


Service = Annotated[ServerState, Depends(_shared)]
