from django.urls import path

from gallery.views import uploads

urlpatterns = [
    path("upload/", uploads.bring, name="upload"),
    path("uploads/<slug:slug>/", uploads.show, name="uploaded"),
    path("uploads/<slug:slug>/read/", uploads.reinterpret, name="reinterpret-upload"),
    path("uploads/<slug:slug>/share/", uploads.share, name="share-upload"),
    path("uploads/<slug:slug>/delete/", uploads.delete, name="delete-upload"),
]
