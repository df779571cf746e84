package org.gemtrack.shape;

import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.EigenDecompositionSymmetric;

/**
 * A filled Gaussian cloud, such as a shower, whose direction is its longest axis. Its parameters are the standard
 * deviations {@code sigma_major}, {@code sigma_middle} (in 3D) and {@code sigma_minor}, and the {@code eccentricity} of
 * the first and the last.
 */
public enum Ellipsoid implements Shape {
    FIT;

    @Override
    public String label() {
        return "ellipsoid";
    }

    @Override
    public boolean suits(int dimension) {
        return true;
    }

    @Override
    public Model model(Points points) {
        return new Cloud(points);
    }

    private static final class Cloud implements Model {
        /** Added to the variance, in squared resolutions, so that a thin track is better explained by a line. */
        private static final double BLUR = 3;

        private final Points points;
        private final int dimension;
        private final Moments moments;
        private final Cholesky spread;
        private final double[] offset;

        Cloud(Points points) {
            this.points = points;
            dimension = points.dimension();
            moments = new Moments(points);
            spread = new Cholesky(dimension);
            offset = new double[dimension];
        }

        @Override
        public int parameters() {
            return dimension * (dimension + 3) / 2;
        }

        @Override
        public int codimension() {
            return dimension;
        }

        @Override
        public boolean fit(int[] hits, double[] weights, int count) {
            boolean weighed = moments.take(hits, weights, count);
            System.arraycopy(moments.covariance, 0, spread.matrix, 0, spread.matrix.length);
            for (int a = 0; a < dimension; a++) {
                spread.matrix[a * dimension + a] += BLUR;
            }
            return weighed && spread.factor();
        }

        @Override
        public double distanceSquared(int hit) {
            for (int a = 0; a < dimension; a++) {
                offset[a] = points.scaled(a, hit) - moments.mean[a];
            }
            return spread.inverseSquare(offset);
        }

        @Override
        public double volume() {
            return Model.super.volume() * spread.rootDeterminant();
        }

        @Override
        public Geometry measure(int[] hits, int count) {
            double[] centre = moments.place(), ofCentre = new double[dimension * dimension];
            var covariance = new Array2DRowRealMatrix(dimension, dimension);
            for (int i = 0; i < ofCentre.length; i++) {
                int a = i / dimension, b = i % dimension;
                ofCentre[i] = moments.covariance[i] * (points.resolution(a) * points.resolution(b)) / (count - 1);
                covariance.setEntry(a, b, ofCentre[i] * count);
            }
            var axes = new EigenDecompositionSymmetric(covariance, 1e-12, true);
            double[] major = axes.getEigenvector(0).toArray(), start = centre.clone(), end = centre.clone();
            Vectors.scale(major, Vectors.isForward(major) ? 1 : -1);
            double longest = sigma(axes, 0), shortest = sigma(axes, dimension - 1);
            double relative = 1 / Math.sqrt(2.0 * (count - 1));
            for (int a = 0; a < dimension; a++) {
                start[a] -= 2 * longest * major[a];
                end[a] += 2 * longest * major[a];
            }
            double ratio = shortest * shortest / (longest * longest), eccentricity = Math.sqrt(1 - ratio);
            Geometry cloud = Geometry.along(centre, major, start, end)
                    .withCovariance(ofCentre, ofMajorAxis(axes, count))
                    .with("sigma_major", longest, longest * relative)
                    .with("sigma_minor", shortest, shortest * relative)
                    .with("eccentricity", eccentricity, Math.sqrt(2) * relative * ratio / eccentricity);
            return dimension == 3 ? cloud.with("sigma_middle", sigma(axes, 1), sigma(axes, 1) * relative) : cloud;
        }

        private static double sigma(EigenDecompositionSymmetric axes, int rank) {
            return Math.sqrt(Math.max(0, axes.getEigenvalue(rank)));
        }

        /** Anderson's covariance of a principal axis. */
        private double[] ofMajorAxis(EigenDecompositionSymmetric axes, int count) {
            var covariance = new double[dimension * dimension];
            for (int rank = 1; rank < dimension; rank++) {
                double[] other = axes.getEigenvector(rank).toArray();
                double error = sigma(axes, 0) * sigma(axes, rank) / (axes.getEigenvalue(0) - axes.getEigenvalue(rank));
                for (int i = 0; i < covariance.length; i++) {
                    covariance[i] += error * error / count * other[i / dimension] * other[i % dimension];
                }
            }
            return covariance;
        }
    }
}
