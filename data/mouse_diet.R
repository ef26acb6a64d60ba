mouse_diet <- plspb::mouse_diet
