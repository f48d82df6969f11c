"""What goes wrong, in the server's own words where it has any."""

from typing import Any


class WorldwellError(Exception):
    """`problem` is the server's RFC 9457 problem and `status` its HTTP status; empty and None if it sent none."""

    def __init__(self, message: str, problem: dict[str, Any] | None = None) -> None:
        super().__init__(message)
        self.problem = problem or {}

    @property
    def status(self) -> int | None:
        return self.problem.get("status")


class SpecError(WorldwellError, ValueError):
    """The spec is wrong, too costly, or cannot be built."""

    @property
    def errors(self) -> list[dict[str, str]]:
        """The `pointer` and `detail` of each field at fault."""
        return list(self.problem.get("errors", []))


class Unavailable(WorldwellError):
    """The server is away or busy, or its reply was damaged. Users see this once the client's patience has run out."""

    retry_after = 0.0  # seconds that the server asked for


def error_from(problem: dict[str, Any]) -> WorldwellError:
    faults = [f"{fault['pointer'] or 'the spec'}: {fault['detail']}" for fault in problem.get("errors", [])]
    status = problem["status"]
    kind = SpecError if status in (413, 422) else Unavailable if status in (429, 502, 503, 504) else WorldwellError
    return kind("\n".join(faults) or problem["detail"], problem)
