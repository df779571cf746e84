package org.gemtrack.shape;

/** A line through the weighted barycentre, along the principal axis: total least squares. */
class LineModel implements Curve {
    final Points points;
    final Moments moments;
    final double[] direction;

    private final int dimension;
    private final double[] xs, ys, zs;
    private final double crossSection;

    // The first three axes, unrolled for the hot loops. In two dimensions, dz stays zero.
    private double x, y, z, dx, dy, dz;

    LineModel(Points points) {
        this.points = points;
        dimension = points.dimension();
        moments = new Moments(points);
        direction = new double[dimension];
        xs = points.axis(0);
        ys = points.axis(1);
        zs = points.axis(Math.min(2, dimension - 1));
        crossSection = Math.pow(2 * Math.PI, (dimension - 1) / 2.0);
    }

    @Override
    public int parameters() {
        return 2 * (dimension - 1);
    }

    @Override
    public int codimension() {
        return dimension - 1;
    }

    @Override
    public double volume() {
        return crossSection;
    }

    @Override
    public boolean fit(int[] hits, double[] weights, int count) {
        if (count == 2) {
            join(hits[0], hits[1]);
        } else if (moments.take(hits, weights, count)) {
            aim(hits, weights, count);
        } else {
            return false;
        }
        if (!(Vectors.normalise(direction) > 0)) {
            return false;
        }
        x = moments.mean[0];
        y = moments.mean[1];
        dx = direction[0];
        dy = direction[1];
        if (dimension > 2) {
            z = moments.mean[2];
            dz = direction[2];
        }
        return true;
    }

    /** Sets the direction, to any length, once the moments are known. */
    void aim(int[] hits, double[] weights, int count) {
        moments.principalAxis(direction);
    }

    /** Seeding tries many pairs, and a pair needs no moments. */
    private void join(int first, int second) {
        for (int a = 0; a < dimension; a++) {
            direction[a] = points.scaled(a, second) - points.scaled(a, first);
            moments.mean[a] = points.scaled(a, first) + direction[a] / 2;
        }
    }

    @Override
    public double position(int hit) {
        double along = (xs[hit] - x) * dx + (ys[hit] - y) * dy + (zs[hit] - z) * dz;
        for (int a = 3; a < dimension; a++) {
            along += (points.scaled(a, hit) - moments.mean[a]) * direction[a];
        }
        return along;
    }

    @Override
    public double distanceSquared(int hit) {
        if (dimension == 2) {
            double across = (xs[hit] - x) * dy - (ys[hit] - y) * dx;
            return across * across;
        } else if (dimension == 3) {
            double u = xs[hit] - x, v = ys[hit] - y, w = zs[hit] - z;
            double a = v * dz - w * dy, b = w * dx - u * dz, c = u * dy - v * dx;
            return a * a + b * b + c * c;
        }
        double along = position(hit), sum = 0;
        for (int a = 0; a < dimension; a++) {
            double across = points.scaled(a, hit) - moments.mean[a] - along * direction[a];
            sum += across * across;
        }
        return sum;
    }

    @Override
    public Geometry measure(int[] hits, int count) {
        double first = 0, last = 0, leverage = 0;
        for (int k = 0; k < count; k++) {
            double along = position(hits[k]);
            first = along < first ? along : first;
            last = along > last ? along : last;
            leverage += along * along;
        }
        double[] point = moments.place(), unit = new double[dimension];
        double[] start = new double[dimension], end = new double[dimension];
        for (int a = 0; a < dimension; a++) {
            unit[a] = direction[a] * points.resolution(a);
            start[a] = point[a] + first * unit[a];
            end[a] = point[a] + last * unit[a];
        }
        double stretch = Vectors.normalise(unit);
        boolean forward = Vectors.isForward(unit);
        Vectors.scale(unit, forward ? 1 : -1);
        double[] ofPoint = resolutionAcross(unit), ofDirection = ofPoint.clone();
        Vectors.scale(ofPoint, 1.0 / count);
        Vectors.scale(ofDirection, 1 / (stretch * stretch * leverage));
        return Geometry.along(point, unit, forward ? start : end, forward ? end : start)
                .withCovariance(ofPoint, ofDirection);
    }

    /** Returns one hit's covariance, projected across the line. */
    private double[] resolutionAcross(double[] unit) {
        double along = 0;
        for (int a = 0; a < dimension; a++) {
            along += unit[a] * unit[a] * variance(a);
        }
        var across = new double[dimension * dimension];
        for (int a = 0; a < dimension; a++) {
            for (int b = 0; b < dimension; b++) {
                across[a * dimension + b] = unit[a] * unit[b] * (along - variance(a) - variance(b));
            }
            across[a * dimension + a] += variance(a);
        }
        return across;
    }

    private double variance(int axis) {
        return points.resolution(axis) * points.resolution(axis);
    }
}
