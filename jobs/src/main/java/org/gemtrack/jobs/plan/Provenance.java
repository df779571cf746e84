package org.gemtrack.jobs.plan;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.apache.hadoop.fs.Path;
import org.gemtrack.jobs.config.Field;
import org.gemtrack.jobs.config.Settings;
import org.gemtrack.jobs.config.UserError;
import org.gemtrack.jobs.engine.Storage;
import org.gemtrack.jobs.input.Layout;
import org.gemtrack.jobs.output.Column;
import org.gemtrack.jobs.output.Kind;
import org.gemtrack.jobs.output.Manifest;

/**
 * What the spectra of an output hold, as its manifest records it. It decides which outputs may be added.
 *
 * @param sources the ids of the reconstructions that filled them
 * @param mayHoldShowers whether some are of format 1, which did not leave showers out
 * @param fields which of layer, chip and channel tell their channels apart
 */
public record Provenance(
        List<String> sources,
        int dimension,
        List<Field> fields,
        Kind runKind,
        SortedMap<String, String> settings,
        boolean mayHoldShowers) {
    private static final String NAME = "spectra";

    public static Provenance of(String id, Layout layout, Settings settings) {
        return new Provenance(
                List.of(id),
                layout.dimension(),
                layout.address(),
                layout.runKind(),
                settings.spectrumSettings(layout.dimension()),
                false);
    }

    public void record(Manifest manifest) {
        var stored = new TreeMap<String, Object>(Map.of("sources", sources, "dimension", dimension));
        stored.putAll(Map.of("fields", Field.labels(fields), "run_type", Column.label(runKind)));
        stored.putAll(Map.of("settings", settings, "may_hold_showers", mayHoldShowers));
        manifest.put(NAME, stored);
    }

    public static Provenance read(JsonNode manifest, Path folder) {
        JsonNode spectra = manifest.path(NAME);
        if (!spectra.isObject()) {
            throw new UserError(
                    "%s has no spectra; they come from reconstruct, on an input with energy and layer",
                    Storage.show(folder));
        }
        var settings = new TreeMap<String, String>();
        spectra.path("settings")
                .properties()
                .forEach(setting ->
                        settings.put(setting.getKey(), setting.getValue().asText()));
        return new Provenance(
                texts(spectra.path("sources")),
                spectra.path("dimension").asInt(),
                Field.ADDRESS.stream()
                        .filter(field -> texts(spectra.path("fields")).contains(field.label()))
                        .toList(),
                Kind.valueOf(spectra.path("run_type").asText().toUpperCase(Locale.ROOT)),
                settings,
                spectra.path("may_hold_showers").asBoolean(true));
    }

    private static List<String> texts(JsonNode list) {
        return StreamSupport.stream(list.spliterator(), false)
                .map(JsonNode::asText)
                .toList();
    }

    /** Returns how these spectra differ from others, if that keeps them from being added. */
    public Optional<String> difference(Provenance other) {
        if (!fields.equals(other.fields)) {
            return Optional.of("one tells channels by " + Field.labels(fields) + " and the other by "
                    + Field.labels(other.fields));
        }
        return difference(other.settings);
    }

    public Optional<String> difference(Map<String, String> others) {
        return settings.keySet().stream()
                .filter(key -> !Objects.equals(settings.get(key), others.get(key)))
                .findFirst()
                .map(key -> key + " is " + settings.get(key) + " against " + others.get(key));
    }

    public double[] normal() {
        return Arrays.stream(settings.getOrDefault("layers.normal", "")
                        .replaceAll("[\\[\\]]", "")
                        .split(",", -1))
                .mapToDouble(Double::parseDouble)
                .toArray();
    }

    public Provenance add(Provenance other) {
        boolean whole = Set.of(Kind.LONG, Kind.UNSIGNED).containsAll(List.of(runKind, other.runKind));
        Kind common = runKind == other.runKind ? runKind : whole ? Kind.LONG : Kind.STRING;
        return new Provenance(
                Stream.concat(sources.stream(), other.sources.stream()).toList(),
                dimension,
                fields,
                common,
                settings,
                mayHoldShowers || other.mayHoldShowers);
    }
}
