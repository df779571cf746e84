package org.gemtrack.jobs.results;

import java.util.List;
import org.gemtrack.detector.Period;
import org.gemtrack.history.AnomalousSpans;
import org.gemtrack.history.LayerChange;
import org.gemtrack.history.Span;

/**
 * What came of following the detector through an input.
 *
 * @param periods those that were stored and those that were learned; none if nothing changes
 * @param followed the changes that were learned, which the tracks allow for
 * @param mismatches the ways in which the stored settings do not match the input
 * @param doubts the events that nothing explains
 * @param anomalies the events that differ from most, where the layers' places are only nominal
 */
public record LearnedPeriods(
        List<Period> periods,
        List<LayerChange> followed,
        List<LayerChange> mismatches,
        List<Span> doubts,
        List<AnomalousSpans.Anomaly> anomalies) {
    public static LearnedPeriods nothingNew(List<Period> stored) {
        return new LearnedPeriods(stored, List.of(), List.of(), List.of(), List.of());
    }
}
