package org.gemtrack.jobs.config;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.gemtrack.fit.TrackFinder;
import org.gemtrack.hits.Hits;
import org.gemtrack.shape.Helix;
import org.gemtrack.tracking.TrackingRules;
import org.gemtrack.vertex.VertexFinder;
import org.jspecify.annotations.Nullable;

/**
 * Every setting in force, validated. {@code conf/defaults.conf} documents them.
 *
 * @param all the values by their keys, for the record
 */
public record Settings(
        InputSettings input,
        TrackingRules tracking,
        @Nullable VertexFinder vertexFinder,
        @Nullable Magnet magnet,
        LayerSettings layers,
        MipSettings mip,
        DetectorSettings detector,
        Set<OptionalTable> tables,
        SortedMap<String, Object> all,
        Values values)
        implements Serializable {
    static Settings of(Values values) {
        return new Settings(
                InputSettings.of(values, FitSettings.needsLayers(values)),
                FitSettings.tracking(values),
                FitSettings.vertexFinder(values),
                Magnet.of(values),
                LayerSettings.of(values),
                MipSettings.of(values),
                DetectorSettings.of(values),
                OptionalTable.of(values),
                values.all(),
                values);
    }

    public boolean onlyLines() {
        return FitSettings.onlyLines(values);
    }

    public TrackFinder finder() {
        return tracking.finder();
    }

    /** Returns these settings with others over them, and takes what messages say that those come from. */
    public Settings with(Map<String, ?> others, String origin) {
        return new SettingsSource(values.stacked()).addValues(others, origin).settings();
    }

    /** Returns the settings that the user gave, with their values as HOCON spells them. */
    public SortedMap<String, String> given() {
        return values.given();
    }

    /** Returns the columns of tracks/ that were chosen; none stands for all. */
    public List<String> trackColumns() {
        List<String> names = values.words("output.track-columns").stream()
                .map(name -> name.toLowerCase(Locale.ROOT))
                .toList();
        return names.equals(List.of("all")) ? List.of() : names;
    }

    /** Returns the keys of the settings that are left to be estimated from the data. */
    public List<String> estimated() {
        return Stream.of("fit.resolution", "fit.min-hits")
                .filter(this::isAuto)
                .filter(key -> !key.equals("fit.resolution") || !detector.hasResolutions())
                .toList();
    }

    public boolean isAuto(String key) {
        return String.valueOf(all.get(key)).strip().equals("auto");
    }

    /** Tells whether the field's direction is left to be found from the hits of one helix. */
    public boolean seeksField() {
        return isAuto("field.direction");
    }

    /** Returns these settings with the field along the axis of one helix. */
    public Settings withFieldOf(Hits helix) {
        try {
            List<Double> axis = Arrays.stream(Helix.axisOf(helix))
                    .mapToObj(part -> Math.round(part * 1e9) / 1e9)
                    .toList();
            return with(Map.of("field.direction", axis), "the helix");
        } catch (IllegalArgumentException e) {
            throw new UserError("field.direction = auto: %s", String.valueOf(e.getMessage()));
        }
    }

    /** Returns those settings' values in a finder that was tuned. The resolution is a list if the axes differ. */
    public SortedMap<String, Object> estimates(TrackFinder tuned, int dimension) {
        List<Double> resolution =
                Arrays.stream(tuned.resolutions(dimension)).boxed().toList();
        var estimates = new TreeMap<String, Object>(Map.of(
                "fit.resolution",
                Set.copyOf(resolution).size() == 1 ? resolution.get(0) : resolution,
                "fit.min-hits",
                tuned.fewestHits()));
        estimates.keySet().retainAll(estimated());
        return estimates;
    }

    /** Says what was estimated, in the options that would set it, and whether the test of significance is off. */
    public List<String> remarks(TrackFinder tuned, int dimension) {
        var remarks = new ArrayList<String>();
        if (!estimated().isEmpty()) {
            var text = new StringBuilder("Estimated from the data:");
            estimates(tuned, dimension)
                    .forEach((key, value) -> text.append(
                            key.replace("fit.", " --") + " " + value.toString().replaceAll("[\\[\\] ]", "")));
            remarks.add(text.toString());
        }
        if (Double.isInfinite(tracking.falseTracks())) {
            remarks.add(
                    "fit.penalty is negative, so the test of significance is off, and fit.false-tracks does not apply.");
        }
        return remarks;
    }

    /** Returns the unit of length, as a plot's axis names it. */
    public String lengthUnit() {
        return String.valueOf(all.get("input.length-unit")).strip().replace("none", "input units");
    }

    /** Checks what could not be checked before the number of axes was known. */
    public void requireDimension(int dimension) {
        try {
            finder().requireDimension(dimension);
        } catch (IllegalArgumentException e) {
            throw new UserError(
                    "%s; %s",
                    String.valueOf(e.getMessage()),
                    dimension == 1
                            ? "for clusters on one axis, use --shapes ellipsoid --method paper"
                            : "check fit.shapes, fit.resolution and the input's z column");
        }
        layers.unitNormal(dimension);
        input.offsets().requireDimension(dimension);
    }

    /** Returns the settings that decide what a spectrum holds, each in one spelling. */
    public SortedMap<String, String> spectrumSettings(int dimension) {
        var spelled = new TreeMap<String, String>();
        mip.fillingByKey().forEach((key, value) -> spelled.put(key, value.toString()));
        spelled.put("layers.normal", Arrays.toString(layers.unitNormal(dimension)));
        spelled.put(
                "layers.thickness",
                layers.thickness().isEmpty() ? "none" : layers.thickness().toString());
        spelled.put(
                Field.ENERGY.setting(),
                input.columns().getOrDefault(Field.ENERGY, "none").toLowerCase(Locale.ROOT));
        spelled.put("input.pedestals", input.pedestals() == null ? "none" : "subtracted");
        return spelled;
    }

    /** Returns the unit of length in metres, if it is one of length. */
    public Optional<Double> metresPerUnit() {
        return values.metresPerUnit();
    }

    /** Returns the length of each list that has a value for every layer from 0. */
    public SortedMap<String, Integer> listsByLayer() {
        var lists = new TreeMap<String, Integer>(
                Map.of("layers.thickness", layers.thickness().size()));
        Field.AXES.forEach(axis -> lists.put(
                "input.offsets." + axis.label(),
                input.offsets().byAxis().get(Field.AXES.indexOf(axis)).size()));
        return lists;
    }
}
