class Refusal(Exception):
    """A sound request that must wait: 429 if this visitor asks too much, 503 if all do."""

    def __init__(self, message: str, *, status: int, retry_after_s: int) -> None:
        super().__init__(message)
        self.status = status
        self.retry_after_s = retry_after_s


class UploadRefused(Exception):
    """A file that this server will not take, however long its sender waits."""

    def __init__(self, message: str, *, status: int) -> None:
        super().__init__(message)
        self.status = status
