package org.gemtrack.jobs.input.files;

import static org.apache.spark.sql.functions.lit;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.util.CollectionAccumulator;
import org.gemtrack.jobs.config.InputSettings;
import org.gemtrack.jobs.config.UserError;
import org.gemtrack.jobs.engine.Engine;
import org.gemtrack.jobs.engine.Session;
import org.gemtrack.jobs.engine.Storage;
import org.gemtrack.jobs.engine.Sums;
import org.gemtrack.jobs.input.Columns;
import org.gemtrack.jobs.input.InputColumn;
import org.gemtrack.jobs.input.InputSources;
import org.gemtrack.jobs.input.Source;

/**
 * Parquet and text files as an input. Those that share a schema are read together, since Spark refuses to merge some
 * types.
 *
 * @param skipped the fault of each that was left out
 */
public record InputFiles(List<Path> roots, List<InputFile> readable, Map<Path, String> skipped) {
    /** Spark decodes rows in batches, which are to hold about this many values of a column. */
    private static final int BATCH_VALUES = 1 << 14, MOST_BATCH_ROWS = 4096;

    /** Looks at every file. A bad one is an error, unless it is to be skipped. */
    public static InputFiles of(FileListing choice, InputSettings settings, Session session, boolean skipBad) {
        Storage storage = session.storage();
        JavaRDD<Path> paths = session.engine()
                .context()
                .parallelize(
                        choice.files(),
                        Math.min(choice.files().size(), session.engine().cores()));
        FileInspection seen = Sums.of(
                paths, FileInspection.class, some -> FileInspection.of(some, settings, storage), FileInspection::add);
        seen.logs().refuse(choice.files(), choice.roots());
        var skipped = new LinkedHashMap<Path, String>();
        choice.files().stream()
                .filter(seen.bad()::containsKey)
                .forEach(file -> skipped.put(file, seen.bad().get(file)));
        if (!skipBad && !skipped.isEmpty()) {
            throw new UserError("%s", skipped.values().iterator().next());
        }
        return new InputFiles(
                choice.roots(),
                choice.files().stream()
                        .map(seen.readable()::get)
                        .filter(Objects::nonNull)
                        .toList(),
                skipped);
    }

    /** Returns the rows of files, folders and globs, none of which may be bad. */
    public static InputSources read(List<String> names, InputSettings settings, Session session) throws IOException {
        return of(FileListing.of(names, session), settings, session, false).origin(session, settings);
    }

    /** Returns the rows of a text that was read already, such as standard input. */
    public static InputSources ofText(String name, byte[] text, InputSettings settings, Engine engine)
            throws IOException {
        InputFile file =
                TextHeader.read(new Path(null, null, name), text.length, new ByteArrayInputStream(text), settings);
        return new InputFiles(List.of(), List.of(file), Map.of())
                .origin(engine, unused -> new ByteArrayInputStream(text), settings);
    }

    public static boolean isParquet(byte[] start) {
        return new String(start, 0, Math.min(4, start.length), StandardCharsets.ISO_8859_1).equals("PAR1");
    }

    /** Returns the fault of the file that made a job fail, if one did. */
    public Optional<BadFile> behind(Throwable failure) {
        return BadFile.behind(failure, readable.stream().map(InputFile::path).toList());
    }

    public InputFiles without(BadFile bad) {
        var more = new LinkedHashMap<>(skipped);
        more.put(bad.path(), String.valueOf(bad.getMessage()));
        var rest = new ArrayList<>(readable);
        rest.removeIf(file -> file.path().equals(bad.path()));
        return new InputFiles(roots, rest, more);
    }

    /** Returns their rows. It sets up the session, which must be gemtrack's own. */
    public InputSources origin(Session session, InputSettings settings) {
        Storage storage = session.storage();
        return origin(session.engine(), path -> storage.fileSystem(path).open(path), settings);
    }

    private InputSources origin(Engine engine, TextRows.Opener opener, InputSettings settings) {
        if (readable.isEmpty()) {
            throw new UserError(
                    "no input file can be read. %s",
                    skipped.values().stream().findFirst().orElse("The job that wrote them did not finish"));
        }
        long widest = readable.stream().mapToLong(InputFile::widest).max().orElseThrow();
        engine.sql()
                .conf()
                .set(
                        "spark.sql.parquet.columnarReaderBatchSize",
                        Math.min(MOST_BATCH_ROWS, 1 + BATCH_VALUES / Math.max(1, widest)));
        if (readable.stream().map(InputFile::form).distinct().anyMatch(InputFiles::hasTwins)) {
            engine.sql().conf().set("spark.sql.caseSensitive", true);
        }
        CollectionAccumulator<String> remarks = engine.context().sc().collectionAccumulator();
        var alike = new LinkedHashMap<List<Object>, List<InputFile>>();
        readable.forEach(
                file -> alike.computeIfAbsent(List.of(file.form(), PartitionFolders.of(file)), key -> new ArrayList<>())
                        .add(file));
        List<Source> sources = alike.values().stream()
                .map(files -> source(files, engine, opener, settings, remarks))
                .toList();
        List<Map<String, Object>> sizes = readable.stream()
                .map(file -> Map.<String, Object>of("path", file.path(), "bytes", file.bytes()))
                .toList();
        return new InputSources(
                sources, readable.stream().map(InputFile::path).toList(), sizes, skipped, remarks::value);
    }

    /** Tells whether two columns differ only in letter case, as e and E may. */
    private static boolean hasTwins(InputFile.Form form) {
        List<InputColumn> columns = InputColumn.of(form.schema());
        return columns.stream()
                        .map(column -> column.name().toLowerCase(Locale.ROOT))
                        .distinct()
                        .count()
                < columns.size();
    }

    private Source source(
            List<InputFile> files,
            Engine engine,
            TextRows.Opener opener,
            InputSettings settings,
            CollectionAccumulator<String> remarks) {
        InputFile.Form form = files.get(0).form();
        PartitionFolders folders = PartitionFolders.of(files.get(0));
        Dataset<Row> rows = form.text()
                ? engine.sql()
                        .baseRelationToDataFrame(new TextRows(engine, files, opener, settings.landmark(), remarks))
                : parquet(files, folders, engine);
        for (Map.Entry<String, String> constant : folders.constants().entrySet()) {
            rows = rows.withColumn(constant.getKey(), lit(constant.getValue()));
        }
        Stream<InputColumn> own = InputColumn.of(form.schema()).stream()
                .map(column -> form.text()
                        ? TextHeader.meant(column, form)
                        : ParquetFooter.meant(column, form.notes().getOrDefault(column.name(), "")));
        var columns = new Columns(
                Storage.show(files.get(0).path()),
                Stream.concat(own, folders.columns(readable, roots).stream()).toList());
        long count = files.stream().mapToLong(InputFile::rows).sum();
        return new Source(
                rows,
                columns,
                () -> count,
                files.stream().mapToInt(InputFile::blocks).sum(),
                files.stream().mapToLong(InputFile::blockBytes).max().orElse(0));
    }

    private static Dataset<Row> parquet(List<InputFile> files, PartitionFolders folders, Engine engine) {
        StructType schema = files.get(0).form().schema();
        for (String name : folders.discovered()) {
            schema = schema.add(name, DataTypes.StringType);
        }
        DataFrameReader reader = reader(engine)
                .schema(schema)
                .option("parquet.page.verify-checksum.enabled", true)
                // That filter reports a fault of the storage as damage to the file.
                .option("parquet.filter.dictionary.enabled", false);
        Path base = folders.base();
        return (base == null ? reader : reader.option("basePath", base.toString()))
                .parquet(files.stream().map(file -> literal(file.path())).toArray(String[]::new));
    }

    /** Whatever a site's defaults are, no file is passed over in silence. */
    public static DataFrameReader reader(Engine engine) {
        return engine.sql()
                .read()
                .options(Storage.LOCAL_DISK)
                .option("ignoreCorruptFiles", false)
                .option("ignoreMissingFiles", false);
    }

    /** Spark takes every path for a glob. */
    public static String literal(Path path) {
        return path.toString().replaceAll("[\\\\*?\\[\\]{}]", "\\\\$0");
    }
}
