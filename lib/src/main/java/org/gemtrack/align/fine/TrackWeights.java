package org.gemtrack.align.fine;

import java.util.Arrays;
import org.gemtrack.cluster.LayerClusters;
import org.gemtrack.detector.Detector;
import org.gemtrack.trackfit.Intersection;
import org.gemtrack.trackfit.Smoother;

/**
 * One track's χ² as a quadratic form W in its measurements, with the track's own line fitted away. Scattering enters as
 * a covariance between the measurements. It is reused, to spare allocation.
 */
final class TrackWeights {
    /** Gives the ray, and where it meets each layer. */
    final Smoother smoother;

    /** The number of measurements. Each has a row, in order of depth. */
    int rows;

    /** By row: its slot, which of the sensor's axes it measures, and how it changes with the track's offsets. */
    final int[] slots, axes;

    final double[] byU, byV;

    /** W. After it come rows and columns for the line: its offset in each view, and then its slopes. */
    final double[][] matrix;

    /** W times the measurements' distances from the ray, and then the fitted line. */
    final double[] weighted;

    final int views;

    private final Detector detector;
    private final double[] residuals, variances;

    /** By slot, over the layers before it: the kinks' variances summed, and their sums times the depth and its square. */
    private final double[][] kinks;

    TrackWeights(Detector detector) {
        this.detector = detector;
        smoother = new Smoother(detector, 1);
        views = detector.axes().across();
        int most = views * (detector.size() + 2);
        slots = new int[most];
        axes = new int[most];
        byU = new double[most];
        byV = new double[most];
        residuals = new double[most];
        variances = new double[most];
        weighted = new double[most];
        matrix = new double[most][most];
        kinks = new double[detector.size()][3];
    }

    /** The inverse of the covariance, bordered by the line's derivatives, holds both W and the fit of the line. */
    void load(ClusteredEvents.Found track) {
        smoother.aim(track.event(), track.clusters(), track.clusters().length);
        listMeasurements(track);
        sumKinks();
        int size = rows + 2 * views;
        for (int row = 0; row < size; row++) {
            Arrays.fill(matrix[row], 0, size, 0);
        }
        for (int i = 0; i < rows; i++) {
            for (int j = 0; j <= i; j++) {
                double shared = smoother.ray.scattering.between(byU[i], byV[i], byU[j], byV[j]);
                set(i, j, shared * sharedLever(j, i) + (i == j ? variances[i] : 0));
            }
            for (int view = 0; view < views; view++) {
                double by = view == 0 ? byU[i] : byV[i];
                set(rows + view, i, by);
                set(rows + views + view, i, by * lever(slots[i]));
            }
        }
        invert(size);
        for (int row = 0; row < size; row++) {
            weighted[row] = 0;
            for (int column = 0; column < rows; column++) {
                weighted[row] += matrix[row][column] * residuals[column];
            }
        }
    }

    private void listMeasurements(ClusteredEvents.Found track) {
        LayerClusters clusters = track.event().clusters;
        rows = 0;
        for (int cluster : track.clusters()) {
            Intersection at = smoother.intersection(clusters.slot(cluster));
            for (int axis = 0; axis < 2; axis++) {
                if (track.event().weight(cluster, axis) > 0) {
                    slots[rows] = clusters.slot(cluster);
                    axes[rows] = axis;
                    byU[rows] = axis == 0 ? at.xByU : at.yByU;
                    byV[rows] = axis == 0 ? at.xByV : at.yByV;
                    residuals[rows] = axis == 0
                            ? at.missX(smoother.ray, clusters, cluster)
                            : at.missY(smoother.ray, clusters, cluster);
                    variances[rows++] = 1 / track.event().weight(cluster, axis);
                }
            }
        }
    }

    private void sumKinks() {
        Arrays.fill(kinks[slots[0]], 0);
        for (int slot = slots[0]; slot < slots[rows - 1]; slot++) {
            double term = Math.pow(detector.sensor(slot).scattering(), 2);
            for (int power = 0; power < 3; power++, term *= lever(slot)) {
                kinks[slot + 1][power] = kinks[slot][power] + term;
            }
        }
    }

    /** Returns the sum, over the kinks before two rows, of each one's variance times its distances to both. */
    private double sharedLever(int earlier, int later) {
        double[] before = kinks[slots[earlier]];
        double first = lever(slots[earlier]), second = lever(slots[later]);
        return before[0] * first * second - before[1] * (first + second) + before[2];
    }

    /** Returns a layer's depth from the track's middle. */
    double lever(int slot) {
        return smoother.intersection(slot).depth - smoother.middle();
    }

    private void set(int row, int column, double value) {
        matrix[row][column] = matrix[column][row] = value;
    }

    /**
     * Gauss–Jordan in place. This runs for every track of every iteration, and needs no pivoting, since both diagonal
     * blocks are definite when their turn comes.
     */
    private void invert(int size) {
        for (int k = 0; k < size; k++) {
            double[] pivotRow = matrix[k];
            double inverse = 1 / pivotRow[k];
            pivotRow[k] = 1;
            for (int column = 0; column < size; column++) {
                pivotRow[column] *= inverse;
            }
            for (int r = 0; r < size; r++) {
                double[] row = matrix[r];
                double factor = row[k];
                if (r != k && factor != 0) {
                    row[k] = 0;
                    for (int column = 0; column < size; column++) {
                        row[column] -= factor * pivotRow[column];
                    }
                }
            }
        }
    }

    /** Returns the line's offset from the ray at the track's middle. Its error is independent of the residuals. */
    double offset(int view) {
        return view < views ? weighted[rows + view] : 0;
    }

    /** Returns the same of its slope. */
    double slope(int view) {
        return view < views ? weighted[rows + views + view] : 0;
    }

    /** Returns how the offset follows a change in the slope that comes from outside the fit. */
    double offsetBySlope(int view) {
        return view < views ? matrix[rows + view][rows + views + view] / -slopeVariance(view) : 0;
    }

    double slopeVariance(int view) {
        return view < views ? -matrix[rows + views + view][rows + views + view] : 1;
    }
}
