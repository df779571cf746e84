package org.gemtrack.shape;

/** A hollow sphere in three dimensions. Its point is its centre, and its parameters are those of a {@link Circle}. */
public enum Sphere implements Shape {
    /** Taubin's algebraic fit, refined geometrically. The paper's method uses {@link #DESCENT} in its place. */
    FIT,
    /** The paper's Φ_circle, with one more axis. */
    DESCENT;

    @Override
    public String label() {
        return "sphere";
    }

    @Override
    public boolean suits(int dimension) {
        return dimension == 3;
    }

    @Override
    public Shape published() {
        return DESCENT;
    }

    @Override
    public Model model(Points points) {
        return new RoundModel(points, this == DESCENT) {
            @Override
            public double volume() {
                double area = 4 * Math.PI * fitted[3] * fitted[3] / Math.pow(stretch[1] * stretch[2], 2.0 / 3);
                return area * super.volume();
            }

            @Override
            public Geometry measure(int[] hits, int count) {
                refine(hits, count);
                double unit = points.resolution(0);
                Geometry sphere = Geometry.at(unit * fitted[0], unit * fitted[1], unit * fitted[2]);
                if (refinement.isDetermined()) {
                    double[][] axes = {{unit, 0, 0}, {0, unit, 0}, {0, 0, unit}};
                    double[][] ofCentre = {{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}};
                    sphere = sphere.withCovariance(refinement.covariance(axes, ofCentre), null);
                }
                return withCentreAndRadius(sphere);
            }
        };
    }
}
