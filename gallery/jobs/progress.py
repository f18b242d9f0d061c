from dataclasses import dataclass

from gallery.jobs import queue
from gallery.models import Render, Status, Worker
from gallery.models.render import UNFINISHED


@dataclass(frozen=True)
class Job:
    """A render's state as one visitor sees it."""

    render: Render
    status: str

    @property
    def is_unfinished(self) -> bool:
        return self.status in UNFINISHED

    @property
    def percent(self) -> int:
        return round(self.render.progress * 100)

    @property
    def place(self) -> int:
        return queue.jobs_ahead(self.render) + 1

    @property
    def has_worker(self) -> bool:
        return Worker.objects.alive().filter(lane=self.render.lane).exists()

    @property
    def summary(self) -> str:
        if self.status == Status.RUNNING:
            return f"{self.render.stage} · {self.percent}%"
        return f"Place {self.place} in the queue" if self.has_worker else "Waiting for a worker"
