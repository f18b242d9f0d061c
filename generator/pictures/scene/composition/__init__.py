"""Where the camera and the sun stand when a recipe leaves them to “auto”.

Frozen: released links keep their camera and sun, so never alter a result of this package.
A different choice needs a new method or a new setting.
"""

from generator.pictures.scene.composition.choice import camera_for, sun_bearing, sun_position

__all__ = ["camera_for", "sun_bearing", "sun_position"]
