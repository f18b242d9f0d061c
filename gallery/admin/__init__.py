from django.contrib import admin

# They register themselves.
from gallery.admin import collections, jobs, landscapes, log, people, reports, site, uploads  # noqa: F401

admin.site.site_header = admin.site.site_title = "Skerry curation"
admin.site.enable_nav_sidebar = False  # the lists need its width for pictures and words
admin.site.index_template = "admin/desk.html"
