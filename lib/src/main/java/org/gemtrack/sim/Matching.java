package org.gemtrack.sim;

import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.gemtrack.fit.Result;
import org.gemtrack.fit.Track;
import org.jspecify.annotations.Nullable;

/**
 * Double-majority matching in one event: a track matches a true one when each holds more than half of the other's hits
 * and their shapes agree.
 *
 * @param trueTracks the number of true tracks
 * @param matches for each reported track, the label of the true one that it matches, or -1
 * @param duplicates the unmatched tracks whose hits are mostly of a true track that another one matches
 */
public record Matching(int trueTracks, List<Integer> matches, int duplicates) {
    /** Matches a result against the event that was simulated. */
    public static Matching of(SimulatedEvent event, Result result) {
        return of(
                event.labels(),
                label -> event.tracks().get(label).shape(),
                result.tracks().stream().map(Track::hits).toList(),
                result.tracks().stream().map(Track::shape).toList());
    }

    /**
     * Matches tracks, given by their hits and shapes.
     *
     * @param labels each hit's true track, negative for noise
     * @param trueShape a true track's shape by its label; null accepts any
     */
    public static Matching of(
            int[] labels, IntFunction<@Nullable String> trueShape, List<int[]> hits, List<String> shapes) {
        Map<Integer, Long> sizes = counts(Arrays.stream(labels));
        var matches = new ArrayList<Integer>();
        var pieces = new ArrayList<Integer>();
        Set<Integer> matched = new HashSet<>();
        for (int track = 0; track < hits.size(); track++) {
            int size = hits.get(track).length;
            Map<Integer, Long> shared = counts(Arrays.stream(hits.get(track)).map(hit -> labels[hit]));
            int label = shared.keySet().stream()
                    .filter(one -> 2 * shared.getOrDefault(one, 0L) > size)
                    .findAny()
                    .orElse(-1);
            String wanted = label < 0 ? null : trueShape.apply(label);
            boolean match = label >= 0
                    && 2 * shared.getOrDefault(label, 0L) > sizes.getOrDefault(label, 0L)
                    && (wanted == null || wanted.equals(shapes.get(track)))
                    && matched.add(label);
            matches.add(match ? label : -1);
            if (!match) {
                pieces.add(label);
            }
        }
        pieces.retainAll(matched);
        return new Matching(sizes.size(), List.copyOf(matches), pieces.size());
    }

    /** Counts the hits of each true track among some. */
    private static Map<Integer, Long> counts(IntStream labels) {
        return labels.filter(label -> label >= 0).boxed().collect(groupingBy(label -> label, counting()));
    }

    /** Returns the number of true tracks that were found. */
    public int matched() {
        return (int) matches.stream().filter(label -> label >= 0).count();
    }

    /** Returns the number of reported tracks that match none, duplicates included. */
    public int fakes() {
        return matches.size() - matched();
    }

    /** Tells whether every true track was found, and nothing else. */
    public boolean isPerfect() {
        return matched() == trueTracks && fakes() == 0;
    }
}
