package org.gemtrack.shape;

/** An arc of a circle in two dimensions, with the parameters {@code center_x}, {@code center_y} and {@code radius}. */
public enum Circle implements Shape {
    /** Taubin's algebraic fit, refined geometrically. The paper's method uses {@link #DESCENT} in its place. */
    FIT,
    /** The paper's Φ_circle. It is capped at 1,000 steps, which is too few for an arc under about 60°. */
    DESCENT;

    @Override
    public String label() {
        return "circle";
    }

    @Override
    public boolean suits(int dimension) {
        return dimension == 2;
    }

    @Override
    public Shape published() {
        return DESCENT;
    }

    @Override
    public Model model(Points points) {
        return new Arc(points, this == DESCENT);
    }

    private static final class Arc extends RoundModel implements Curve {
        private final double[] xs, ys;
        private final double meanShrink;

        Arc(Points points, boolean byDescent) {
            super(points, byDescent);
            xs = points.axis(0);
            ys = points.axis(1);
            meanShrink = 2 / (1 + stretch[1]);
        }

        @Override
        public double distanceSquared(int hit) {
            if (stretch[1] != 1) {
                return super.distanceSquared(hit);
            }
            double x = xs[hit] - fitted[0], y = ys[hit] - fitted[1], miss = Math.sqrt(x * x + y * y) - fitted[2];
            return miss * miss;
        }

        private double angle(int hit) {
            return round.angle(xs[hit] - fitted[0], ys[hit] * stretch[1] - fitted[1]);
        }

        @Override
        public double position(int hit) {
            return angle(hit) * fitted[2] * meanShrink;
        }

        @Override
        public Geometry measure(int[] hits, int count) {
            refine(hits, count);
            double first = Math.PI, last = -Math.PI;
            for (int k = 0; k < count; k++) {
                double angle = angle(hits[k]);
                first = Math.min(first, angle);
                last = Math.max(last, angle);
            }
            double middle = round.middle() + (first + last) / 2, unit = points.resolution(0);
            double sense = Vectors.isForward(tangent(middle, 1)) ? 1 : -1;
            double from = middle - sense * (last - first) / 2, to = 2 * middle - from;
            Geometry arc = Geometry.along(at(middle), tangent(middle, sense), at(from), at(to))
                    .curved(unit * fitted[2] * (last - first), tangent(from, sense), tangent(to, sense));
            if (refinement.isDetermined()) {
                // The point and the direction can each err only outwards.
                double cos = Math.cos(middle), sin = Math.sin(middle), radius = fitted[2];
                double[][] outward = {{cos, sin}};
                arc = arc.withCovariance(
                        refinement.covariance(outward, new double[] {unit * cos, unit * sin, unit}),
                        refinement.covariance(outward, new double[] {-sin / radius, cos / radius, 0}));
            }
            return withCentreAndRadius(arc).with("turns", (last - first) / (2 * Math.PI), Double.POSITIVE_INFINITY);
        }

        private static double[] tangent(double angle, double sense) {
            return new double[] {-sense * Math.sin(angle), sense * Math.cos(angle)};
        }

        private double[] at(double angle) {
            double unit = points.resolution(0);
            return new double[] {
                unit * (fitted[0] + fitted[2] * Math.cos(angle)), unit * (fitted[1] + fitted[2] * Math.sin(angle))
            };
        }
    }
}
