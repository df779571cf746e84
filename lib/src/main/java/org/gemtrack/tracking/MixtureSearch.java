package org.gemtrack.tracking;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntConsumer;
import org.gemtrack.detector.Detector;
import org.gemtrack.event.Readout;
import org.gemtrack.fit.Result;
import org.gemtrack.fit.Status;
import org.gemtrack.fit.Track;
import org.gemtrack.fit.TrackFinder;
import org.gemtrack.fit.Workspace;
import org.gemtrack.measurement.Measurements;
import org.gemtrack.propagation.TrackState;
import org.gemtrack.shape.Line;
import org.gemtrack.stats.Sorter;
import org.gemtrack.trackfit.CachedSmoother;
import org.gemtrack.trackfit.ExpectedWidths;
import org.gemtrack.trackfit.KalmanSmoother;
import org.gemtrack.trackfit.Trajectory;
import org.hipparchus.geometry.euclidean.threed.Vector3D;
import org.jspecify.annotations.Nullable;

/**
 * Finds tracks of any shape with the mixture, which sees the clusters as points of one resolution. Its lines through the
 * layers are then fitted with their kinks, if anything needs that. For one thread.
 */
final class MixtureSearch implements Search {
    private static final String LINE = Line.FIT.label();

    private final Workspace workspace;
    private final @Nullable CachedSmoother smoother;

    /** Whether one resolution would misstate the errors, so that the fit with kinks replaces the mixture's. */
    private final boolean replaces;

    MixtureSearch(Detector detector, TrackFinder finder, boolean crosses, IntConsumer progress) {
        replaces = TrackingRules.hasOwnErrors(detector);
        workspace = (replaces ? finder.resolution(ExpectedWidths.ofStraightLines(detector)) : finder)
                .workspace()
                .reportingTo(progress);
        smoother = replaces || crosses ? new CachedSmoother(new KalmanSmoother(detector)) : null;
    }

    @Override
    public Status find(Readout readout, Measurements event, List<Proposal> tracks) {
        Result result = workspace.find(event.points(readout));
        int[] clusterOf = event.clusters.ofHits(readout.hits().size());
        for (Track track : result.tracks()) {
            var clusters = new int[track.size()];
            for (int k = 0; k < clusters.length; k++) {
                clusters[k] = clusterOf[track.hit(k)];
            }
            Sorter.ascending(clusters);
            Trajectory kinked =
                    smoother != null && track.shape().equals(LINE) ? withKinks(smoother, event, clusters) : null;
            tracks.add(new Proposal(
                    clusters, track.significance(), kinked != null && replaces ? null : track, kinked, false));
        }
        return result.status();
    }

    /** Starts from the line through the first and last clusters. Returns null if that does not pass through the layers. */
    private static @Nullable Trajectory withKinks(CachedSmoother smoother, Measurements event, int[] all) {
        // Strangers come last.
        int found = Arrays.binarySearch(all, event.clusters.inLayers()), count = found < 0 ? -found - 1 : found;
        if (count < 2 || event.clusters.slot(all[0]) == event.clusters.slot(all[count - 1])) {
            return null;
        }
        Vector3D first = event.point(all[0]), step = event.point(all[count - 1]).subtract(first);
        double slopeU = step.getX() / step.getZ(),
                slopeV = step.getY() / step.getZ(),
                lever = smoother.referenceDepth() - first.getZ();
        var line =
                new TrackState().set(first.getX() + slopeU * lever, first.getY() + slopeV * lever, slopeU, slopeV, 0);
        return Double.isFinite(slopeU + slopeV)
                ? smoother.fit(event, count == all.length ? all : Arrays.copyOf(all, count), line)
                : null;
    }
}
