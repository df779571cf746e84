package org.gemtrack.history;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;
import org.gemtrack.detector.LayerState;
import org.gemtrack.event.Moment;
import org.gemtrack.event.Readout;
import org.gemtrack.stats.ChangePoint;
import org.gemtrack.tracking.Setup;

/**
 * Follows the layers through a chain of ranges. Each is cut where its figures have steps. The first segment that does
 * not fit the states so far is diagnosed, and the rest is looked at again in the new states, which shows what that fault hid.
 */
public final class PeriodFinder {
    /** The diagnoses that are tried from one event. */
    private static final int MOST_ATTEMPTS = 3;

    /** With fewer events that could hold a track, a failed diagnosis is put down to their number. */
    private static final int FEW_EVENTS = 200;

    private final Setup setup;
    private final SteadyState steady;
    private final boolean ordered;
    private final List<Span> spans = new ArrayList<>();

    /** The latest spans, if they were too short to judge. The next states may fit them. */
    private final List<Doubt> doubts = new ArrayList<>();

    private List<LayerState> states;

    private record Doubt(int span, HypothesisTrial trial, int from, int to) {}

    /** Takes the states beside the first range, and whether events' numbers give their order. */
    public PeriodFinder(Setup setup, SteadyState steady, List<LayerState> start, boolean ordered) {
        this.setup = setup;
        this.steady = steady;
        this.ordered = ordered;
        states = start;
    }

    /** Returns those of all ranges so far, in no order. */
    public List<Span> spans() {
        return spans;
    }

    /** Returns the states beside the next range. */
    public List<LayerState> states() {
        return states;
    }

    /** Tells whether all spans so far fit, with most layers and at least three where some other states have them. */
    public boolean sharesFrameWith(List<LayerState> others) {
        int[] tracking = setup.detector().tracking();
        return spans.stream()
                .allMatch(span -> span.fit() == Span.Fit.FITS
                        && Arrays.stream(tracking)
                                        .filter(slot -> span.states().get(slot).isOn()
                                                && span.states()
                                                        .get(slot)
                                                        .placement()
                                                        .equals(others.get(slot).placement()))
                                        .count()
                                >= Math.max(3, tracking.length / 2 + 1));
    }
    /** Takes a range's events in any order, and whether the next range is the one before it. */
    public void follow(EventRange range, List<Readout> unsorted, boolean backwards) {
        List<Readout> events =
                unsorted.stream().sorted(Comparator.comparing(Readout::key)).toList();
        List<LayerState> carried = states;
        states = states.stream().map(state -> state.with(Set.of())).toList();
        var trial = new HypothesisTrial(setup, events);
        int before = spans.size();
        var start = new ChangePoint(0, 0, 0);
        for (int attempts = 0; start.index() < events.size(); ) {
            ChangePoint next = walk(range, events, trial, start, attempts < MOST_ATTEMPTS);
            attempts = next.index() == start.index() ? attempts + 1 : 1;
            start = next;
        }
        List<Span> own = spans.subList(before, spans.size());
        if (own.isEmpty()) {
            states = carried;
            return;
        }
        if (range.mayBeHot() || events.size() < FEW_EVENTS) {
            List<Span> cut = new HotSpells(setup, events, events.size() < FEW_EVENTS ? carried : states, ordered)
                    .cut(List.copyOf(own));
            doubts.removeIf(doubt -> doubt.span >= before && cut.size() != own.size());
            own.clear();
            spans.addAll(cut);
        }
        states = spans.get(backwards ? before : spans.size() - 1).states();
    }

    /** Takes segments from some event on until the states change, and returns where they do. */
    private ChangePoint walk(
            EventRange range, List<Readout> events, HypothesisTrial trial, ChangePoint start, boolean mayChange) {
        int from = start.index(), layers = states.size();
        List<EventBlock> blocks = trial.observe(from, events.size(), states);
        for (Segment segment : Segment.of(ordered ? blocks : List.of(EventBlock.sum(blocks, layers)), layers)) {
            ChangePoint step = segment.from() == 0 ? start : segment.start().after(from);
            int to = step.index() + (int) segment.sum().size();
            Span.Fit fit = Span.Fit.FITS;
            if (!fits(segment.sum())) {
                Optional<List<LayerState>> cause = mayChange || segment.from() > 0
                        ? new ChangeDiagnosis(trial, steady, step.index(), segment.sum(), states).explain()
                        : Optional.empty();
                if (cause.isPresent() && !cause.get().equals(states)) {
                    change(cause.get());
                    return step;
                }
                fit = segment.sum().events() < FEW_EVENTS
                        ? Span.Fit.TOO_FEW
                        : cause.isPresent() ? fit : Span.Fit.UNEXPLAINED;
            }
            if (fit == Span.Fit.TOO_FEW) {
                doubts.add(new Doubt(spans.size(), trial, step.index(), to));
            } else {
                doubts.clear();
            }
            spans.add(new Span(
                    step.index() == 0 ? range.first() : Moment.of(events.get(step.index())),
                    to == events.size()
                            ? range.last()
                            : Moment.of(events.get(to)).plus(-1),
                    error(step, events),
                    states,
                    fit));
        }
        return new ChangePoint(events.size(), 0, 0);
    }

    static double error(ChangePoint step, List<Readout> events) {
        IntToLongFunction number = index -> events.get(index).key().number();
        long at = number.applyAsLong(step.index());
        return step.index() == 0
                ? Double.NaN
                : (double) Math.max(at - number.applyAsLong(step.earliest()), number.applyAsLong(step.latest()) - at);
    }

    /** A layer that cannot be used must still look so. */
    private boolean fits(EventBlock block) {
        return steady.symptom(block, slot -> states.get(slot).isUsable()).isEmpty()
                && IntStream.range(0, states.size()).noneMatch(slot -> switch (states.get(slot)
                        .status()) {
                    case OFF -> steady.isLit(block, slot);
                    case OUT_OF_STEP ->
                        steady.isDark(block, slot)
                                || (states.get(slot).offset() == 0
                                        && block.passed(slot)
                                                > SteadyState.LOST * steady.efficiency(slot) * block.tested(slot) + 1);
                    case ON -> setup.detector().sensor(slot).isUsed() && steady.isDark(block, slot);
                });
    }

    private void change(List<LayerState> next) {
        states = next;
        for (Doubt doubt : doubts) {
            if (fits(doubt.trial.sum(doubt.from, doubt.to, next))) {
                spans.set(doubt.span, spans.get(doubt.span).with(next, Span.Fit.FITS));
            }
        }
        doubts.clear();
    }
}
