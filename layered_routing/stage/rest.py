"""The step that routes around obstacles whatever has no route yet."""

from .draft import Draft


def route_the_rest(draft: Draft) -> None:
    if draft.loose:
        draft.loose = draft.router.route()
        draft.commit()
