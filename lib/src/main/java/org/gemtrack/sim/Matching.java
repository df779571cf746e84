package org.gemtrack.sim;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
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
        var sizes = new HashMap<Integer, Integer>();
        for (int label : labels) {
            if (label >= 0) {
                sizes.merge(label, 1, Integer::sum);
            }
        }
        var matches = new ArrayList<Integer>();
        var pieces = new ArrayList<Integer>();
        Set<Integer> matched = new HashSet<>();
        for (int track = 0; track < hits.size(); track++) {
            Map.Entry<Integer, Integer> most = majority(labels, hits.get(track));
            int label = most.getKey();
            String wanted = label < 0 ? null : trueShape.apply(label);
            boolean match = label >= 0
                    && 2 * most.getValue() > sizes.getOrDefault(label, 0)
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

    /** Returns the label of more than half of the hits, or -1, with its count. */
    private static Map.Entry<Integer, Integer> majority(int[] labels, int[] hits) {
        var counts = new HashMap<Integer, Integer>();
        for (int hit : hits) {
            counts.merge(labels[hit], 1, Integer::sum);
        }
        return counts.entrySet().stream()
                .filter(count -> 2 * count.getValue() > hits.length)
                .findAny()
                .orElse(Map.entry(-1, 0));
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
