package org.gemtrack.shape;

/**
 * The line y = a + b x, whose residuals are vertical. A mixture of these is the linear regression mixture model, LRMM,
 * the second of GEM's ancestors. It fails on steep lines, so it is here to be compared with {@link Line}.
 */
public enum RegressionLine implements Shape {
    FIT;

    @Override
    public String label() {
        return Line.FIT.label();
    }

    @Override
    public boolean suits(int dimension) {
        return dimension == 2;
    }

    @Override
    public Model model(Points points) {
        return new LineModel(points) {
            @Override
            void aim(int[] hits, double[] weights, int count) {
                System.arraycopy(moments.covariance, 0, direction, 0, 2);
            }

            @Override
            public boolean fit(int[] hits, double[] weights, int count) {
                return super.fit(hits, weights, count) && direction[0] != 0;
            }

            @Override
            public double distanceSquared(int hit) {
                return super.distanceSquared(hit) / (direction[0] * direction[0]);
            }
        };
    }
}
