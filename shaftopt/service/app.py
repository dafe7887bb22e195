"""The web application, put together."""

import asyncio
import json
import mimetypes
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from typing import Any

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from fastapi.staticfiles import StaticFiles

from shaftopt.errors import InputError
from shaftopt.parallel.pool import WorkerDied
from shaftopt.service.api import answers, run_routes, study_routes
from shaftopt.service.api.guard import Guard
from shaftopt.service.api.replies import AsciiJson, problems
from shaftopt.service.jobs.dispatcher import Dispatcher
from shaftopt.service.jobs.store import RunStore
from shaftopt.service.jobs.workers import RequestWorkers, ServerBusy, WorkerFailed
from shaftopt.service.settings import Settings
from shaftopt.service.state import ServerState
from shaftopt.service.workbench import routes as workbench
from shaftopt.version import __version__

_CHECKERS = 2  # at least, so that one slow study does not hold up the rest
# Python takes these from the Windows registry, where `.js` is often `text/plain`. A browser then
# refuses to run the workbench's scripts.
_MEDIA_TYPES = {
    ".css": "text/css",
    ".html": "text/html",
    ".js": "text/javascript",
    ".svg": "image/svg+xml",
}


def create_app(settings: Settings) -> FastAPI:
    """Open the run database, and build the application that serves it."""
    store = RunStore(settings.data)
    workers = RequestWorkers(max(_CHECKERS, settings.workers // 4))
    dispatcher = Dispatcher(store, settings)

    @asynccontextmanager
    async def lifespan(_: FastAPI) -> AsyncIterator[None]:
        warming = asyncio.gather(
            *(workers.call(answers.warm) for _ in range(workers.size)), return_exceptions=True
        )
        try:
            async with dispatcher.running():
                yield
        finally:
            await warming
            workers.close()
            store.close()

    app = FastAPI(
        title="shaftopt",
        version=__version__,
        description="Check and optimise power-transmission shafts. Results are always in SI.",
        lifespan=lifespan,
        docs_url=None,
        redoc_url=None,
        generate_unique_id_function=lambda route: route.name,
    )
    app.state.shared = ServerState(settings, store, dispatcher, workers)
    for routes in (study_routes, run_routes, workbench):
        app.include_router(routes.router)
    for ending, media_type in _MEDIA_TYPES.items():
        mimetypes.add_type(media_type, ending)
    app.mount("/static/swagger", StaticFiles(packages=[("fastapi_swagger", "resources")]))
    app.mount("/static", StaticFiles(directory=workbench.STATIC))
    app.add_middleware(Guard, settings=settings)
    for kind in (InputError, RequestValidationError, ServerBusy, WorkerDied, WorkerFailed):
        app.add_exception_handler(kind, _error_reply)
    app.openapi_schema = _named_by_title(app.openapi())
    if settings.token:
        _declare_token(app.openapi_schema)
    return app


async def _error_reply(_: Request, error: Exception) -> Response:
    if isinstance(error, RequestValidationError):
        messages = (f"request: {each['loc'][-1]}: {each['msg']}." for each in error.errors())
        error = InputError(*messages)
    if isinstance(error, InputError):
        return AsciiJson({"detail": str(error), "problems": problems(error)}, 422)
    if isinstance(error, ServerBusy):
        return AsciiJson({"detail": str(error)}, 429, {"Retry-After": "5"})
    if isinstance(error, WorkerDied):
        return AsciiJson({"detail": "The worker process died twice over this request."}, 503)
    return AsciiJson({"detail": f"Internal error: {error}"}, 500)


def _named_by_title(document: dict[str, Any]) -> dict[str, Any]:
    """Name each schema by its title, which is released, and not by its class, which may change."""
    schemas = document["components"]["schemas"]
    document["components"]["schemas"] = {each["title"]: each for each in schemas.values()}
    text = json.dumps(document)
    for name, schema in schemas.items():
        text = text.replace(f'/schemas/{name}"', f'/schemas/{schema["title"]}"')
    return dict(json.loads(text))


def _declare_token(document: dict[str, Any]) -> None:
    document["components"]["securitySchemes"] = {"token": {"type": "http", "scheme": "bearer"}}
    document["security"] = [{"token": []}]
