"""Backing up a running test server, and bringing it back from that backup at the same address."""

from itertools import count

from app.settings import Settings
from tests.support.stored import mci


class Backups:
    def __init__(self, server, folder):
        self.server, self.folder, self._numbers = server, folder, count(1)

    def _mci(self, *arguments):
        settings = self.server.settings
        result = mci(settings.data_dir, *arguments, url=settings.database_url)
        assert result.exit_code == 0, result.stderr

    def make(self):
        file = self.folder / f"backup-{next(self._numbers)}.zip"
        self._mci("backup", file)
        return file

    def restore(self, file, *, fresh_machine=False):
        self.server.stop()
        self.server.database.close()
        if fresh_machine:
            self.server.settings = Settings(
                data_dir=self.folder / f"laptop-{next(self._numbers)}", database_url=None
            )
        self._mci("restore", file)
        self.server.start()
