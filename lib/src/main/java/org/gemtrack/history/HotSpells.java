package org.gemtrack.history;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gemtrack.detector.Channel;
import org.gemtrack.detector.Conditions;
import org.gemtrack.detector.Detector;
import org.gemtrack.detector.LayerState;
import org.gemtrack.event.Moment;
import org.gemtrack.event.Readout;
import org.gemtrack.stats.ChangePoint;
import org.gemtrack.survey.HotChannelFinder;
import org.gemtrack.survey.Survey;
import org.gemtrack.tracking.Setup;

/** Finds the channels that are hot in some consecutive events and are not masked, and from when to when they are. */
final class HotSpells {
    /** A channel must fire in this share of the events. Weaker ones would come and go by chance. */
    static final double LEAST_RATE = 0.02;

    /** A channel is hot wherever it has this share of its highest rate. */
    private static final double OF_HIGHEST = 0.3;

    private final Setup setup;
    private final List<Readout> events;
    private final List<LayerState> suspected;
    private final boolean ordered;

    /** Takes the events in order, and states whose hot channels are tried too. */
    HotSpells(Setup setup, List<Readout> events, List<LayerState> suspected, boolean ordered) {
        this.setup = setup;
        this.events = events;
        this.suspected = suspected;
        this.ordered = ordered;
    }

    /** Returns the events' spans with their hot channels, and cut where those change. */
    List<Span> cut(List<Span> spans) {
        Detector base = setup.detector(),
                masked =
                        new Survey(events, base.description())
                                .withStraysMasked(base, hitsOnTracks(spans), HotChannelFinder.NOISY);
        List<Span> cut = spans;
        for (int slot = 0; slot < base.size(); slot++) {
            var channels = new TreeSet<>(masked.sensor(slot).hot());
            channels.removeAll(new HashSet<>(base.sensor(slot).hot()));
            channels.addAll(suspected.get(slot).hot());
            if (!channels.isEmpty()) {
                cut = overlay(cut, slot, new ChannelFirings(events, base, slot, channels));
            }
        }
        return cut;
    }

    private List<BitSet> hitsOnTracks(List<Span> spans) {
        return spans.stream()
                .flatMap(span -> setup
                        .with(new Conditions(inStates(span))
                                .withBeams(setup.conditions().beams()))
                        .hitsOnTracks(events.stream()
                                .filter(event -> !span.first().isAfter(Moment.of(event))
                                        && !Moment.of(event).isAfter(span.last()))
                                .toList())
                        .stream())
                .toList();
    }

    private Detector inStates(Span span) {
        return setup.detector()
                .with(slot -> span.states().get(slot).applyTo(setup.detector().sensor(slot)));
    }

    private List<Span> overlay(List<Span> spans, int slot, ChannelFirings firings) {
        List<ChangePoint> steps = ordered
                ? firings.steps(
                        firings.channels.values(),
                        IntStream.rangeClosed(0, events.size()).toArray())
                : List.of();
        List<Set<Channel>> spells = Stream.<Set<Channel>>generate(TreeSet::new)
                .limit(steps.size() + 1L)
                .toList();
        firings.channels.forEach((channel, fired) -> {
            double[] rates = firings.rates(fired, steps);
            double highest = Arrays.stream(rates).max().orElse(0);
            IntStream.range(0, rates.length)
                    .filter(k -> highest >= LEAST_RATE && rates[k] >= OF_HIGHEST * highest)
                    .forEach(k -> spells.get(k).add(channel));
        });
        var cut = new ArrayList<Span>();
        for (Span span : spans) {
            for (int k = 0; k <= steps.size(); k++) {
                Moment
                        first =
                                k == 0
                                        ? span.first()
                                        : Moment.of(events.get(steps.get(k - 1).index())),
                        last =
                                k == steps.size()
                                        ? span.last()
                                        : Moment.of(events.get(steps.get(k).index()))
                                                .plus(-1);
                if (!first.isAfter(span.last()) && !span.first().isAfter(last)) {
                    var states = new ArrayList<>(span.states());
                    states.set(slot, states.get(slot).with(spells.get(k)));
                    boolean later = first.isAfter(span.first());
                    cut.add(new Span(
                            later ? first : span.first(),
                            span.last().isAfter(last) ? last : span.last(),
                            later ? PeriodFinder.error(steps.get(k - 1), events) : span.firstError(),
                            states,
                            span.fit()));
                }
            }
        }
        return cut;
    }
}
