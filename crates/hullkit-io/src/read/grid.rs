//! The scale and offset of a LAS file.

/// The map from a LAS file's stored integers to the world.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Grid {
    pub(crate) scale: [f64; 2],
    pub(super) offset: [f64; 2],
}

impl Grid {
    /// Whether x and y have one scale, so that distances and directions are the world's.
    #[doc(hidden)]
    pub fn is_square(&self) -> bool {
        self.scale[0] == self.scale[1]
    }

    /// A stored point's place in the world.
    pub fn to_world(&self, stored: [f64; 2]) -> [f64; 2] {
        [0, 1].map(|axis| {
            // Dividing by 100 gives the nearest float to a decimal. Multiplying by 0.01 may not.
            let (scale, offset) = (self.scale[axis], self.offset[axis]);
            let steps = (1.0 / scale).round();
            if 1.0 / steps == scale {
                (stored[axis] + offset * steps) / steps
            } else {
                stored[axis] * scale + offset
            }
        })
    }

    /// The factor and shift on each axis that put another file's integers on this grid.
    pub(super) fn onto(self, other: Self) -> [[f64; 2]; 2] {
        let snap = |value: f64| {
            if (value - value.round()).abs() < 1e-4 && value != 0.0 { value.round() } else { value }
        };
        [0, 1].map(|axis| {
            let factor = other.scale[axis] / self.scale[axis];
            [
                if factor >= 1.0 { snap(factor) } else { factor },
                snap((other.offset[axis] - self.offset[axis]) / self.scale[axis]),
            ]
        })
    }
}
