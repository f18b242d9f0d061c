import threading
from argparse import ArgumentParser
from typing import Any

from generator.warm_up import load_first_kernels
from terrain_site.launcher import web
from terrain_site.launcher.command import ServerCommand, add_address_arguments, require_redis


class Command(ServerCommand):
    help = "Migrate, then run a web server alone. Any number may share Redis and the database."

    def add_arguments(self, parser: ArgumentParser) -> None:
        add_address_arguments(parser)

    def run(self, **options: Any) -> None:
        require_redis()
        with web.claim_port(options["host"], options["port"]) as listener:
            self.prepare()
            web.listen(listener)
            self.say(f"The web server is running at {web.local_address(listener)}")
            threading.Thread(target=load_first_kernels, daemon=True).start()  # for previews
            web.serve(listener)
