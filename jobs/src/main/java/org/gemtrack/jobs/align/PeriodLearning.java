package org.gemtrack.jobs.align;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.TreeMap;
import org.gemtrack.detector.Conditions;
import org.gemtrack.detector.Period;
import org.gemtrack.event.Moment;
import org.gemtrack.history.AnomalousSpans;
import org.gemtrack.history.EventRange;
import org.gemtrack.history.LayerChange;
import org.gemtrack.history.Periods;
import org.gemtrack.history.Span;
import org.gemtrack.history.SteadyState;
import org.gemtrack.history.Timeline;
import org.gemtrack.jobs.input.Input;
import org.gemtrack.jobs.plan.Plan;
import org.gemtrack.jobs.results.LearnedPeriods;

/** Looks into the parts of an input that its timeline marks as suspect, in Spark tasks. */
public record PeriodLearning(Plan plan, Input input) {
    /** Returns what differs from the plan's conditions. If it may learn, that gives periods to the events that have none yet. */
    public LearnedPeriods follow(Timeline timeline, SteadyState.Trust trust, boolean learns) {
        Conditions stored = plan.setup().conditions();
        if (!stored.base().isPlanar()
                || stored.base().tracking().length < 3
                || timeline.totals().isEmpty()) {
            return LearnedPeriods.nothingNew(stored.periods());
        }
        var suspects =
                new AnomalousSpans(timeline, trust, plan.settings().detector().masksHotChannels());
        if (trust == SteadyState.Trust.NOMINAL) {
            return new LearnedPeriods(stored.periods(), List.of(), List.of(), List.of(), suspects.anomalies());
        }
        var spans = new TreeMap<Moment, Span>();
        new ChainTasks(plan, suspects.steady(), timeline.isOrdered())
                .run(input, suspects.chains())
                .forEach(span -> spans.put(span.first(), span));
        List<Span> fresh = new ArrayList<>(), old = new ArrayList<>();
        for (EventRange range : suspects.ranges()) {
            Collection<Span> own =
                    spans.subMap(range.first(), true, range.last(), true).values();
            if (!learns || stored.periods().stream().anyMatch(period -> period.overlaps(range.first(), range.last()))) {
                old.addAll(own);
            } else {
                fresh.addAll(
                        own.isEmpty()
                                ? List.of(new Span(
                                        range.first(),
                                        range.last(),
                                        Double.NaN,
                                        stored.states(range.first()),
                                        Span.Fit.FITS))
                                : own);
            }
        }
        boolean changes = fresh.stream().anyMatch(span -> !span.states().equals(stored.states(span.first())));
        List<Period> periods = fresh.isEmpty() || (!changes && stored.periods().isEmpty())
                ? stored.periods()
                : Periods.of(stored.base(), fresh, stored.periods());
        List<LayerChange> followed = LayerChange.among(periods, stored.base()).stream()
                .filter(finding -> fresh.stream()
                        .anyMatch(span -> span.first().equals(finding.period().first())))
                .toList();
        return new LearnedPeriods(
                periods,
                followed,
                LayerChange.against(stored, Periods.of(stored.base(), old, List.of())),
                spans.values().stream()
                        .filter(span -> span.fit() != Span.Fit.FITS)
                        .toList(),
                List.of());
    }
}
