from generator.lessons import (
    continent,
    diamond_square,
    earthlike,
    gradient_noise,
    midpoint,
    spline_noise,
    subdivision,
    world,
)

LESSONS = {
    module.LESSON.recipe.method: module.LESSON
    for module in (
        earthlike,
        continent,
        world,
        gradient_noise,
        subdivision,
        midpoint,
        diamond_square,
        spline_noise,
    )
}
