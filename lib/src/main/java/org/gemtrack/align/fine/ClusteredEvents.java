package org.gemtrack.align.fine;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.gemtrack.cluster.LayerClusters;
import org.gemtrack.cluster.PlacedClusters;
import org.gemtrack.detector.Detector;
import org.gemtrack.detector.Frame;
import org.gemtrack.stats.Quantiles;
import org.gemtrack.stats.Vector2;
import org.gemtrack.trackfit.Prediction;
import org.gemtrack.trackfit.Smoother;
import org.gemtrack.tracking.Candidate;
import org.gemtrack.tracking.CloseTracks;
import org.gemtrack.tracking.Follower;

/**
 * The clustered events that a detector is learned from, in no order of time or run.
 *
 * @param runs a number for each event's run
 */
public record ClusteredEvents(List<LayerClusters> clusters, List<Integer> runs) {
    /** Events are searched in batches, each in a fixed number of parts, so the number of cores changes nothing. */
    private static final int BATCH = 512, PARTS = 8;

    /** An event that needs more work for each cluster is too crowded to learn from. */
    private static final double MOST_WORK = 20_000;

    /** A track, and the index of its event. */
    @SuppressWarnings("ArrayRecordComponent")
    public record Found(int index, PlacedClusters event, int[] clusters) {}

    public int size() {
        return clusters.size();
    }

    /** Returns the first few. */
    public ClusteredEvents first(int count) {
        int end = Math.min(count, size());
        return new ClusteredEvents(clusters.subList(0, end), runs.subList(0, end));
    }

    /** Returns the tracks of the first events, until there are enough. */
    public List<Found> tracks(Detector detector, double tails, int fewest, int enough) {
        var tracks = new ArrayList<Found>();
        for (int first = 0; first < size() && tracks.size() < enough; first += BATCH) {
            int from = first, step = BATCH / PARTS;
            IntStream.range(0, PARTS)
                    .parallel()
                    .mapToObj(part -> search(detector, tails, fewest, from + part * step, from + (part + 1) * step))
                    .toList()
                    .forEach(tracks::addAll);
        }
        return tracks;
    }

    private List<Found> search(Detector detector, double tails, int fewest, int from, int to) {
        Follower search = Follower.of(detector, tails, fewest, MOST_WORK);
        var close = new CloseTracks(detector);
        var tracks = new ArrayList<Found>();
        for (int index = from; index < Math.min(to, size()); index++) {
            var event = new PlacedClusters(clusters.get(index), detector);
            List<int[]> found =
                    search.find(event).stream().map(Candidate::clusters).toList();
            PlacedClusters judged = found.size() > 1 && detector.hasStrips() ? close.untangle(event, found) : event;
            for (int[] track : found) {
                tracks.add(new Found(index, judged, track));
            }
        }
        return tracks;
    }

    /** Returns mixed events, in which only chance makes tracks. Slot s of event i comes from event i + s mod sources. */
    public ClusteredEvents mixed(int layers, int sources) {
        return new ClusteredEvents(
                IntStream.range(0, size())
                        .mapToObj(index -> LayerClusters.mixed(IntStream.range(0, layers)
                                .mapToObj(slot -> clusters.get((index + slot % sources) % size()))
                                .toList()))
                        .toList(),
                runs);
    }

    /** Returns the median number of clusters on some tracks. */
    public static int typical(List<Found> tracks) {
        return (int) Quantiles.median(tracks.stream().mapToDouble(track -> track.clusters.length));
    }

    /** Returns where some tracks cross a layer that has no part in them: for each event, u and v in turn. */
    public static IntFunction<double[]> crossings(List<Found> tracks, Detector detector, int slot) {
        Map<Integer, List<Found>> byEvent = tracks.stream().collect(Collectors.groupingBy(Found::index));
        var smoother = new Smoother(detector, 1);
        Frame frame = detector.sensor(slot).frame();
        return event -> byEvent.getOrDefault(event, List.of()).stream()
                .flatMapToDouble(track -> {
                    smoother.fit(track.event, track.clusters, track.clusters.length);
                    Prediction at = smoother.without(slot);
                    return DoubleStream.of(frame.u(at.x, at.y), frame.v(at.x, at.y));
                })
                .toArray();
    }

    /** Returns the unbiased residuals of a layer's clusters on some tracks, along its own axes. */
    public static List<Vector2> residuals(List<Found> tracks, Detector detector, int slot) {
        var smoother = new Smoother(detector, 1);
        var residuals = new ArrayList<Vector2>();
        for (Found track : tracks) {
            LayerClusters clusters = track.event.clusters;
            Arrays.stream(track.clusters)
                    .filter(cluster -> clusters.slot(cluster) == slot)
                    .forEach(cluster -> {
                        smoother.fit(track.event, track.clusters, track.clusters.length);
                        Prediction at = smoother.without(slot);
                        residuals.add(new Vector2(at.residualX(clusters, cluster), at.residualY(clusters, cluster)));
                    });
        }
        return residuals;
    }
}
