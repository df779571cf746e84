package org.gemtrack.jobs.align;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.TreeMap;
import org.gemtrack.detector.Conditions;
import org.gemtrack.detector.Period;
import org.gemtrack.event.Moment;
import org.gemtrack.history.Periods;
import org.gemtrack.history.Span;
import org.gemtrack.history.Timeline;
import org.gemtrack.jobs.input.Input;
import org.gemtrack.jobs.plan.Plan;
import org.gemtrack.jobs.results.Following;

/** Looks into the parts of an input that its timeline marks as suspect, in Spark tasks. */
public record PeriodLearning(Plan plan, Input input) {
    /** Returns what differs from the plan's conditions. If it may learn, that gives periods to the events that have none yet. */
    public Following follow(Timeline timeline, Norm.Trust trust, boolean learns) {
        Conditions stored = plan.setup().conditions();
        if (!stored.base().isPlanar()
                || stored.base().tracking().length < 3
                || timeline.totals().isEmpty()) {
            return Following.nothingNew(stored.periods());
        }
        var suspects = new Suspects(timeline, trust, plan.settings().detector().masksHotChannels());
        if (trust == Norm.Trust.NOMINAL) {
            return new Following(stored.periods(), List.of(), List.of(), List.of(), suspects.oddities());
        }
        var spans = new TreeMap<Moment, Span>();
        new ChainTasks(plan, suspects.norm(), timeline.isOrdered())
                .run(input, suspects.chains())
                .forEach(span -> spans.put(span.first(), span));
        List<Span> fresh = new ArrayList<>(), old = new ArrayList<>();
        for (Stretch stretch : suspects.stretches()) {
            Collection<Span> own =
                    spans.subMap(stretch.first(), true, stretch.last(), true).values();
            if (!learns
                    || stored.periods().stream().anyMatch(period -> period.overlaps(stretch.first(), stretch.last()))) {
                old.addAll(own);
            } else {
                fresh.addAll(
                        own.isEmpty()
                                ? List.of(new Span(
                                        stretch.first(),
                                        stretch.last(),
                                        Double.NaN,
                                        stored.states(stretch.first()),
                                        Span.Fit.FITS))
                                : own);
            }
        }
        boolean changes = fresh.stream().anyMatch(span -> !span.states().equals(stored.states(span.first())));
        List<Period> periods = fresh.isEmpty() || (!changes && stored.periods().isEmpty())
                ? stored.periods()
                : Periods.of(stored.base(), fresh, stored.periods());
        List<Finding> followed = Finding.among(periods, stored.base()).stream()
                .filter(finding -> fresh.stream()
                        .anyMatch(span -> span.first().equals(finding.period().first())))
                .toList();
        return new Following(
                periods,
                followed,
                Finding.against(stored, Periods.of(stored.base(), old, List.of())),
                spans.values().stream()
                        .filter(span -> span.fit() != Span.Fit.FITS)
                        .toList(),
                List.of());
    }
}
