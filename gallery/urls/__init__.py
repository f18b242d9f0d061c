from gallery.urls import community, files, landscapes, uploads

urlpatterns = [
    *community.urlpatterns,
    *uploads.urlpatterns,
    *landscapes.urlpatterns,
    *files.urlpatterns,
]
