package org.gemtrack.stats;

/** The weighted least-squares map from some points of a plane to others. In a 2D view, v maps to itself. */
public final class AffineRegression {
    private final Matrix2 ofUnseen;

    // About the first pair, since raw moments cancel to noise far from the origin.
    private final double[] origin = new double[4], point = new double[4], sums = new double[4];
    private final double[][] products = new double[4][4];
    private double weight;

    /** Takes the number of coordinates that the points have. */
    public AffineRegression(int coordinates) {
        ofUnseen = Matrix2.diagonal(0, coordinates == 1 ? 1 : 0);
    }

    public void add(double share, double fromU, double fromV, double toU, double toV) {
        point[0] = fromU;
        point[1] = fromV;
        point[2] = toU;
        point[3] = toV;
        if (weight == 0) {
            System.arraycopy(point, 0, origin, 0, 4);
        }
        weight += share;
        for (int a = 0; a < 4; a++) {
            point[a] -= origin[a];
            sums[a] += share * point[a];
            for (int b = 0; b <= a; b++) {
                products[a][b] += share * point[a] * point[b];
            }
        }
    }

    public double weight() {
        return weight;
    }

    public Matrix2 map() {
        return covariance(2, 0).times(ofFrom().inverse());
    }

    /** Returns what must be added to a map for it to take the one mean to the other. */
    public Vector2 offset(Matrix2 map) {
        return new Vector2(mean(2), mean(3)).minus(map.times(new Vector2(mean(0), mean(1))));
    }

    /** Returns the covariance of what a map leaves unexplained. */
    public Matrix2 scatter(Matrix2 map) {
        Matrix2 explained = map.times(covariance(0, 2));
        return ofTo().minus(explained).minus(explained.transposed()).plus(map.carry(ofFrom()));
    }

    public Matrix2 ofFrom() {
        return covariance(0, 0);
    }

    public Matrix2 ofTo() {
        return covariance(2, 2);
    }

    private double mean(int a) {
        return origin[a] + sums[a] / weight;
    }

    private Matrix2 covariance(int row, int column) {
        return new Matrix2(
                        moment(row, column),
                        moment(row, column + 1),
                        moment(row + 1, column),
                        moment(row + 1, column + 1))
                .plus(ofUnseen);
    }

    private double moment(int a, int b) {
        return (products[Math.max(a, b)][Math.min(a, b)] - sums[a] * sums[b] / weight) / weight;
    }
}
