package org.gemtrack.shape;

/**
 * A round cluster. A mixture of these with free widths is the plain Gaussian mixture, the first of GEM's ancestors:
 * {@code TrackFinder.of(Point.FIT).componentsByBic(8)}.
 */
public enum Point implements Shape {
    FIT;

    @Override
    public String label() {
        return "point";
    }

    @Override
    public boolean suits(int dimension) {
        return true;
    }

    @Override
    public Model model(Points points) {
        var moments = new Moments(points);
        return new Model() {
            @Override
            public int parameters() {
                return points.dimension();
            }

            @Override
            public int codimension() {
                return points.dimension();
            }

            @Override
            public boolean fit(int[] hits, double[] weights, int count) {
                return moments.take(hits, weights, count);
            }

            @Override
            public double distanceSquared(int hit) {
                double sum = 0;
                for (int a = 0; a < points.dimension(); a++) {
                    sum += Math.pow(points.scaled(a, hit) - moments.mean[a], 2);
                }
                return sum;
            }

            @Override
            public Geometry measure(int[] hits, int count) {
                return Geometry.at(moments.place());
            }
        };
    }
}
