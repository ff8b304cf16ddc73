"""The application's own list of routes, so that no test can overlook a new one."""

from fastapi.routing import iter_route_contexts

API = "/api/v1"


def routes(app):
    """`(verb, path, body model or None)` for each route. A websocket's verb is SOCKET."""
    for route in iter_route_contexts(app.routes):
        if route.endpoint:
            body = getattr(route, "body_field", None)
            for verb in route.methods or ["SOCKET"]:
                yield verb, route.path, body and body.field_info.annotation


def api_routes(app):
    return [route for route in routes(app) if route[1].startswith(API)]
