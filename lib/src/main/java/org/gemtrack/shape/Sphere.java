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
                return 4
                        * Math.PI
                        * fitted[3]
                        * fitted[3]
                        * Math.sqrt(2 * Math.PI)
                        / Math.pow(stretch[1] * stretch[2], 2.0 / 3);
            }

            @Override
            public Geometry measure(int[] hits, int count) {
                refine(hits, count);
                double unit = points.resolution(0);
                Geometry sphere = Geometry.at(unit * fitted[0], unit * fitted[1], unit * fitted[2]);
                double[][] ofCentre = {{unit, 0, 0, 0}, {0, unit, 0, 0}, {0, 0, unit, 0}};
                return withCentreAndRadius(
                        refinement.isDetermined()
                                ? sphere.withCovariance(refinement.covariance(ofCentre), null)
                                : sphere);
            }
        };
    }
}
