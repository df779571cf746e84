package org.gemtrack.calibration;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.gemtrack.event.Key;
import org.gemtrack.event.Pad;
import org.gemtrack.shape.Measurement;

/** Compares a layer's runs with each other: in gain, and in which channels are dead or noisy. */
final class RunComparison {
    /** A channel that lives in other runs must miss so many tracks to be dead in one. */
    private static final int MISSED = 12;

    private final LayerSpectra spectra;
    private final List<RunValue> values = new ArrayList<>();

    /** Takes the threshold on raw energies or zero, and the channels that were masked for a time in each run. */
    RunComparison(
            LayerSpectra spectra, LayerCalibration.Rules rules, double threshold, Function<Key, Set<Pad>> masked) {
        this.spectra = spectra;
        List<Key> runs = List.copyOf(spectra.runs());
        if (runs.size() < 2
                || spectra.signals().fault().filter(Signals.Fault::spoilsPeak).isPresent()) {
            var unknown = new Measurement(Double.NaN, Double.NaN);
            runs.forEach(run -> values.add(new RunValue(
                    run,
                    spectra.layer(),
                    new Measurement(1, runs.size() == 1 ? 0 : Double.NaN),
                    unknown,
                    new TreeSet<>(),
                    new TreeSet<>())));
            return;
        }
        SortedMap<Pad, Health> overall = new ChannelHealth(spectra, rules).health();
        overall.values().removeIf(health -> !health.isUsable());
        var dead = new ArrayList<SortedSet<Pad>>();
        var noisy = new ArrayList<SortedSet<Pad>>();
        for (Key run : runs) {
            SortedMap<Pad, Tally> share = spectra.share(run);
            SortedMap<Pad, Health> health = health(share, rules);
            health.keySet()
                    .removeIf(pad ->
                            !overall.containsKey(pad) || masked.apply(run).contains(pad));
            // A channel that the beam has left stays as it was.
            var silent = new TreeSet<Pad>(dead.isEmpty() ? Set.of() : dead.get(dead.size() - 1));
            health.forEach((pad, state) -> {
                if (state == Health.DEAD
                        && LayerSpectra.tally(share, pad).contents().missed() >= MISSED) {
                    silent.add(pad);
                }
            });
            silent.removeIf(pad -> LayerSpectra.tally(share, pad).contents().onTracks() > 0);
            dead.add(silent);
            health.values().removeIf(state -> state != Health.NOISY);
            noisy.add(new TreeSet<>(health.keySet()));
        }
        List<GainFit.Scale> scales = new GainFit(
                        runs.size(),
                        run -> {
                            SortedMap<Pad, Tally> share = spectra.share(runs.get(run));
                            share.keySet()
                                    .removeIf(pad -> !overall.containsKey(pad)
                                            || noisy.get(run).contains(pad));
                            return share;
                        },
                        rules.channelEntries(),
                        threshold,
                        spectra.signals().contents().clusters())
                .scales();
        IntStream.range(0, runs.size())
                .forEach(k -> values.add(new RunValue(
                        runs.get(k),
                        spectra.layer(),
                        scales.get(k).ofPeriod(),
                        scales.get(k).own(),
                        dead.get(k),
                        noisy.get(k))));
    }

    private SortedMap<Pad, Health> health(Map<Pad, Tally> share, LayerCalibration.Rules rules) {
        var alone = new LayerSpectra(spectra.layer());
        share.forEach((pad, tally) -> {
            Optional.ofNullable(spectra.pads().get(pad))
                    .map(Tally::place)
                    .ifPresent(place -> tally.locate(place.u(), place.v()));
            alone.pads().put(pad, tally);
        });
        return new ChannelHealth(alone, rules).health();
    }

    List<RunValue> values() {
        return values;
    }

    /** Returns the spectra as they would be with the first period's gain throughout, and without a channel's noisy runs. */
    LayerSpectra levelled() {
        List<RunValue> odd = values.stream()
                .filter(run -> run.scale().value() != 1 || !run.noisy().isEmpty())
                .toList();
        LayerSpectra levelled = odd.isEmpty() ? spectra : spectra.copy();
        odd.forEach(run -> spectra.share(run.run()).forEach((pad, tally) -> {
            Tally pooled = LayerSpectra.tally(levelled.pads(), pad);
            pooled.remove(tally);
            pooled.add(
                    run.noisy().contains(pad)
                            ? new Tally()
                            : tally.times(
                                    1 / run.scale().value(),
                                    Key.share(Key.mix(pad.id() + run.run().hash()))));
        }));
        return levelled;
    }

    /** Returns the factor by which levelling raises the threshold of any run. */
    double rise() {
        return values.stream().mapToDouble(run -> 1 / run.scale().value()).reduce(1, Math::max);
    }
}
