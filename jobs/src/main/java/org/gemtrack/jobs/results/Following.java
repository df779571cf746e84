package org.gemtrack.jobs.results;

import java.util.List;
import org.gemtrack.detector.Period;
import org.gemtrack.history.Span;

/**
 * What came of following the detector through an input.
 *
 * @param periods those that were stored and those that were learned; none if nothing changes
 * @param followed the changes that were learned, which the tracks allow for
 * @param mismatches the ways in which the stored settings do not match the input
 * @param doubts the events that nothing explains
 * @param oddities the events that differ from most, where the layers' places are only nominal
 */
public record Following(
        List<Period> periods,
        List<Finding> followed,
        List<Finding> mismatches,
        List<Span> doubts,
        List<Suspects.Oddity> oddities) {
    public static Following nothingNew(List<Period> stored) {
        return new Following(stored, List.of(), List.of(), List.of(), List.of());
    }
}
