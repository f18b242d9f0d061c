from gallery.models.charge import Charge
from gallery.models.collection import Collection, Placing
from gallery.models.identity import Identity
from gallery.models.kept_file import KeptFile
from gallery.models.landscape import Landscape
from gallery.models.like import Like
from gallery.models.render import Lane, Priority, Render, Status
from gallery.models.report import Report
from gallery.models.search_text import SearchText
from gallery.models.short_link import ShortLink
from gallery.models.site import SiteOptions
from gallery.models.storage_marker import StorageMarker
from gallery.models.upload import Upload
from gallery.models.worker import Worker
