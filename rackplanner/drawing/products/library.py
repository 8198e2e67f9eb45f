"""The pictures of one folder, each read when it is first wanted."""

import time
from collections import OrderedDict
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from threading import Lock

from PySide6.QtGui import QImage

from rackplanner.drawing.products.reading import open_picture, read_picture
from rackplanner.files.picture_folder import pictures_in
from rackplanner.language import _, ngettext
from rackplanner.model.errors import PlanError
from rackplanner.model.plan import Product

MOST_KEPT = 2_500  # pictures, of at most 64 kB each
_FAULTS_NAMED = 3
_PAUSE = 0.2  # seconds with no new wish, after which scrolling is taken to have stopped


class Library:
    """Reads and keeps a folder's pictures.

    `on_news` is called, on any thread, when a picture or a fault has come in.
    """

    def __init__(self, folder: str, on_news: Callable[[], None] = lambda: None) -> None:
        self.folder, self._on_news = Path(folder), on_news
        self._worker = ThreadPoolExecutor(1)
        self._lock = Lock()  # for the four below
        self._kept: OrderedDict[Path, QImage] = OrderedDict()  # the longest unused first
        self._wanted: OrderedDict[Path, None] = OrderedDict()  # the latest wish last
        self._bad: set[Path] = set()
        self._untold: list[str] = []
        self._paths: dict[str, Path] = {}
        self._wished_at = 0.0
        self._listing = self._worker.submit(self._list)

    def path_of(self, product: Product) -> Path | None:
        """The product's picture file, by SKU or else by barcode. None until files are listed."""
        paths = self._paths
        return paths.get(product.sku.casefold()) or paths.get((product.barcode or "").casefold())

    def picture_of(self, product: Product, wait: bool = False) -> QImage | None:
        """The product's picture, if it has one.

        Unless it is to `wait`, it gives what is at hand, and has the rest read meanwhile.
        """
        if wait:
            self._listing.result()
        if (path := self.path_of(product)) is None:
            return None
        with self._lock:
            if path in self._kept:
                self._kept.move_to_end(path)
                return self._kept[path]
            if path in self._bad:
                return None
            if not wait:
                if path not in self._wanted:
                    self._wanted[path], self._wished_at = None, time.monotonic()
                    self._worker.submit(self._read_latest_wish)
                self._wanted.move_to_end(path)
                return None
        return self._read(path)

    def has_readable(self, product: Product) -> bool:
        """Whether the product has a picture that can be read.

        Goes by the file's header. A bad file joins the faults.
        """
        self._listing.result()
        if (path := self.path_of(product)) is None:
            return False
        try:
            open_picture(path, self.folder)
        except PlanError as error:
            self._set_aside(path, error)
            return False
        return True

    def new_faults(self) -> list[str]:
        """Sentences on what has gone wrong since it was last asked."""
        with self._lock:
            faults, self._untold = self._untold, []
        if (more := len(faults) - _FAULTS_NAMED) > 0:
            words = ngettext(
                "{n:,} more picture cannot be shown.", "{n:,} more pictures cannot be shown.", more
            )
            faults[_FAULTS_NAMED:] = [words.format(n=more)]
        return faults

    @property
    def is_busy(self) -> bool:
        return bool(self._wanted) or not self._listing.done()

    def wait_for_listing(self) -> None:
        self._listing.result()

    def close(self) -> None:
        self._on_news = lambda: None
        self._worker.shutdown(wait=False, cancel_futures=True)

    def _list(self) -> None:
        try:
            self._paths = pictures_in(self.folder)
        except (OSError, ValueError):
            words = _("The folder of pictures, {folder}, is missing or cannot be opened.")
            with self._lock:
                self._untold.append(words.format(folder=self.folder))
        self._on_news()

    def _read_latest_wish(self) -> None:
        """Reads the picture that was wanted last.

        Waits for scrolling to pause, as reading would slow it. What is in view comes first.
        """
        while (rest := self._wished_at + _PAUSE - time.monotonic()) > 0:
            time.sleep(rest)
        with self._lock:
            path = next(reversed(self._wanted))
        self._read(path)
        with self._lock:
            del self._wanted[path]
        self._on_news()

    def _set_aside(self, path: Path, error: PlanError) -> None:
        with self._lock:
            if path not in self._bad:
                self._bad.add(path)
                self._untold.append(str(error))

    def _read(self, path: Path) -> QImage | None:
        try:
            image = read_picture(path, self.folder)
        except PlanError as error:
            self._set_aside(path, error)
            self._on_news()
            return None
        with self._lock:
            self._kept[path] = image
            if len(self._kept) > MOST_KEPT:
                self._kept.popitem(last=False)
        return image
