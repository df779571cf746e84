package org.gemtrack.align.fine;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.gemtrack.detector.Detector;
import org.gemtrack.detector.LayerClusters;
import org.gemtrack.detector.Sorted;
import org.gemtrack.refit.Candidate;
import org.gemtrack.refit.LayerSearch;
import org.gemtrack.refit.Placed;

/**
 * The clustered events that a detector is learned from, in no order of time or run.
 *
 * @param runs a number for each event's run
 */
public record Events(List<LayerClusters> clusters, List<Integer> runs) {
    /** Events are searched in batches, each in a fixed number of parts, so the number of cores changes nothing. */
    private static final int BATCH = 512, PARTS = 8;

    /** A track, and the index of its event. */
    @SuppressWarnings("ArrayRecordComponent")
    public record Found(int index, Placed event, int[] clusters) {}

    public int size() {
        return clusters.size();
    }

    /** Returns the first few. */
    public Events first(int count) {
        int end = Math.min(count, size());
        return new Events(clusters.subList(0, end), runs.subList(0, end));
    }

    /** Returns the tracks of the first events, until there are enough. */
    public List<Found> tracks(Detector detector, double tails, int fewest, int enough) {
        var tracks = new ArrayList<Found>();
        for (int first = 0; first < size() && tracks.size() < enough; first += BATCH) {
            int from = first, step = BATCH / PARTS;
            IntStream.range(0, PARTS)
                    .parallel()
                    .mapToObj(part -> search(
                            detector,
                            new LayerSearch(detector, tails, fewest),
                            from + part * step,
                            from + (part + 1) * step))
                    .toList()
                    .forEach(tracks::addAll);
        }
        return tracks;
    }

    private List<Found> search(Detector detector, LayerSearch search, int from, int to) {
        var tracks = new ArrayList<Found>();
        for (int index = from; index < Math.min(to, size()); index++) {
            var event = new Placed(clusters.get(index), detector);
            for (Candidate candidate : search.find(event)) {
                tracks.add(new Found(index, event, candidate.clusters()));
            }
        }
        return tracks;
    }

    /** Returns as many events, whose layers come in turn from so many different ones. Only chance joins those. */
    public Events mixed(int layers, int sources) {
        return new Events(
                IntStream.range(0, size())
                        .mapToObj(index -> LayerClusters.mixed(IntStream.range(0, layers)
                                .mapToObj(slot -> clusters.get((index + slot % sources) % size()))
                                .toList()))
                        .toList(),
                runs);
    }

    /** Returns the median number of clusters on some tracks. */
    public static int typical(List<Found> tracks) {
        return (int) Sorted.median(tracks.stream().mapToDouble(track -> track.clusters.length));
    }
}
