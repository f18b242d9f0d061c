"""Jobs are submitted and watched while the site's parts are killed, frozen and restarted."""

import hashlib
import io
import signal
import threading
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import partial
from itertools import cycle
from zipfile import ZipFile

import psutil
from PIL import Image

from generator import Recipe, generate
from tests.drills import work
from tests.support.programs import wait_for
from tests.support.sites import Cluster, OneMachine

MOST_KILLS = 2
FILES_OF_A_PICTURE = 6
SHORT_SILENCE = {"SKERRY_HEARTBEAT_SECONDS": "5"}


class Drill:
    def __init__(self, site, outage_s, largest=()):
        """`largest` numbers the visitors who ask for the largest grid."""
        self.site, self.outage_s, self.largest = site, outage_s, largest
        self.kills, self.refusals, self.served = Counter(), Counter(), {}
        self.over = threading.Event()

    def answer(self, send):
        """The first answer that is not a stated refusal."""
        while (response := send()).status_code == 503:
            assert "Retry-After" in response.headers
            self.refusals[response.request.method] += 1
            assert not self.over.wait(0.3)
        assert response.ok, (response.url, response.status_code)
        return response

    def visit(self, number):
        """Submit a landscape, and fetch its picture at the first moment that its page shows one."""
        visitor = self.site.webs[number % len(self.site.webs)].visitor()
        self.answer(lambda: visitor.get("/create/"))
        if number in self.largest:
            fields = work.largest(number)
        else:
            fields = work.any_kind(visitor, number, self.answer)
        page = self.answer(lambda: visitor.send_form("/create/", **fields))
        while not (address := visitor.picture_address(page)):
            assert not self.over.wait(1), f"Landscape {number} never finished"
            page = self.answer(partial(visitor.get, page.url))
        self.fetch(visitor, address)
        for name in () if number in self.largest else work.FILES.get(work.kind_of(number), ()):
            self.fetch(visitor, Recipe(**fields).link_to(name))

    def fetch(self, visitor, address):
        while (response := self.answer(lambda: visitor.get(address))).status_code == 202:
            assert not self.over.wait(1), f"{address} never finished"
        if response.headers["Content-Type"] == "application/zip":
            assert ZipFile(io.BytesIO(response.content)).testzip() is None
        else:
            Image.open(io.BytesIO(response.content)).load()
        self.served[address] = visitor, hashlib.sha256(response.content).digest()

    def kill(self, *, child=True, parent=False):
        """kill -9 in mid-job. The victim is frozen first, to be sure of which job it holds."""

        def strike():
            for job in self.site.unfinished():
                if job["status"] == "running" and (process := self.site.process_of(job)):
                    with suppress(psutil.NoSuchProcess):
                        if self._kill_if_allowed(process, child, parent):
                            return True
            return not self.site.unfinished()

        wait_for(strike, "a job to kill")

    def _kill_if_allowed(self, process, child, parent):
        worker = process.parent()
        process.suspend()
        running = [job for job in self.site.unfinished() if job["status"] == "running"]
        held = [job["id"] for job in running if job["process"] == process.pid]
        if allowed := held and self.kills[held[0]] < MOST_KILLS:
            self.kills[held[0]] += 1
            for victim in [worker] * parent + [process] * child:
                victim.kill()
        if not (allowed and child):
            with suppress(psutil.NoSuchProcess):
                process.resume()
        return allowed

    def outage(self, begin, end):
        begin()
        try:
            time.sleep(self.outage_s)
        finally:
            end()

    def faults(self):
        site = self.site
        refuse = site.refuse_writes
        faults = {
            "kill a child": self.kill,
            "refuse writes": lambda: self.outage(partial(refuse, True), partial(refuse, False)),
            "kill a worker and its child": partial(self.kill, parent=True),
        }
        if isinstance(site, Cluster):
            redis, postgres = site.redis, site.postgres
            faults |= {
                "freeze Redis": lambda: self.outage(
                    partial(redis.process.send_signal, signal.SIGSTOP),
                    partial(redis.process.send_signal, signal.SIGCONT),
                ),
                "restart PostgreSQL": partial(self.outage, postgres.stop, postgres.start),
                "flush Redis": partial(redis.send, "FLUSHALL"),
                "kill a worker alone": partial(self.kill, child=False, parent=True),
                "restart Redis": partial(self.outage, redis.stop, redis.start),
            }
        return faults

    def run(self, jobs, rounds):
        """Each fault strikes when its share of the jobs has come in, so all meet work under way."""
        schedule = list(self.faults().items()) * rounds
        share = jobs // len(schedule)
        visits = []
        with ThreadPoolExecutor(jobs) as visitors:
            try:
                for (_, fault), first in zip(schedule, range(0, jobs, share), strict=False):
                    visits += [visitors.submit(self.visit, n) for n in range(first, first + share)]
                    self.wait_for_progress(visits, len(visits) - share)
                    fault()
                visits += [visitors.submit(self.visit, n) for n in range(len(visits), jobs)]
                self.wait_for_progress(visits, jobs)
            finally:
                self.over.set()
        self.verify(jobs)
        return Counter(name for name, _ in schedule)

    def wait_for_progress(self, visits, done):
        def is_reached():
            for visit in visits:
                if visit.done():
                    visit.result()
            assert all(job["status"] != "failed" for job in self.site.jobs()), self.site.console
            statuses = Counter(job["status"] for job in self.pictures())
            if done == len(visits):
                return all(visit.done() and not visit.result() for visit in visits)
            return statuses["done"] >= done and statuses.total() > done

        wait_for(is_reached, f"{done} jobs to be done")

    def pictures(self):
        return [job for job in self.site.jobs() if job["product"] == "picture"]

    def verify(self, count):
        jobs = self.pictures()
        assert Counter(job["status"] for job in jobs) == {"done": count}
        for job in jobs:
            assert job["facts"]["heights_sha256"] == generate(Recipe.from_link(job["link"])).sha256
            assert job["deaths"] <= self.kills[job["id"]], f"An outage cost job {job['id']} a try"
        assert any(job["deaths"] for job in self.site.jobs()), "No kill hit a job"
        assert "lost its messages" not in self.site.console, "A worker stopped taking jobs"

        once = {f"{job['digest']}/{job['stored_claim']}": FILES_OF_A_PICTURE for job in jobs}
        layers = (job for job in self.site.jobs() if job["product"] == "layers.zip")
        once |= {f"{job['digest']}/{job['stored_claim']}": 1 for job in layers}
        names = (name.split("/", 2)[2] for name in self.site.stored_names() if "renders/" in name)
        assert Counter(name.partition("-")[0] for name in names) == once

        assert sum(address.startswith("/media/") for address in self.served) == count
        for web, (address, (visitor, digest)) in zip(cycle(self.site.webs), self.served.items()):
            visitor.server = web
            assert hashlib.sha256(visitor.get(address).content).digest() == digest


def _report(site, jobs, rounds, largest):
    with site:
        started, drill = time.monotonic(), Drill(site, 8, largest)
        struck = drill.run(jobs, rounds)
        print("  " + "; ".join(f"{name} ×{count}" for name, count in struck.items()))
        print(f"  {jobs} jobs done in {time.monotonic() - started:.0f} s, with the right heights")
        print(f"  {len(drill.served) - jobs} tiles, faces of Look round and zips of layers besides")
        print(f"  {drill.kills.total()} kills of {len(drill.kills)} jobs; no outage cost a try")
        print(f"  each stored once and served whole; {drill.refusals.total()} answers were a 503")


def on_services(folder):
    """Two web servers and three workers on Redis, PostgreSQL and S3, with outages of 8 s."""
    _report(Cluster(folder, webs=2, heavy=True, **SHORT_SILENCE), 200, rounds=3, largest=(4, 80))


def on_one_machine(folder):
    """The embedded set-up, with outages of 8 s."""
    _report(OneMachine(folder, **SHORT_SILENCE), 60, rounds=3, largest=(4,))
