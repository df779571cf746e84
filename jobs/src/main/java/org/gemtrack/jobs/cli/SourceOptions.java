package org.gemtrack.jobs.cli;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RuntimeConfig;
import org.apache.spark.sql.SparkSession;
import org.gemtrack.jobs.config.InputSettings;
import org.gemtrack.jobs.config.UserError;
import org.gemtrack.jobs.engine.Engine;
import org.gemtrack.jobs.engine.Session;
import org.gemtrack.jobs.engine.Storage;
import org.gemtrack.jobs.input.InputSources;
import org.gemtrack.jobs.input.files.InputFiles;
import org.gemtrack.jobs.input.files.TableLogs;
import org.gemtrack.jobs.text.Prose;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that read through any of Spark's data sources, or from its catalog. */
final class SourceOptions {
    @Option(
            names = "--format",
            paramLabel = "NAME",
            description = "Read the inputs through this data source of Spark's, such as orc, avro, delta or iceberg.")
    private @Nullable String format;

    @Option(
            names = "--table",
            paramLabel = "NAME",
            description = "Read this table of Spark's catalog, in place of files. May be repeated.")
    private List<String> tables = new ArrayList<>();

    @Option(
            names = "--option",
            paramLabel = "KEY=VALUE",
            description = "An option of that source or table, such as versionAsOf=3.")
    private Map<String, String> options = new LinkedHashMap<>();

    boolean isGiven() {
        return format != null || !tables.isEmpty();
    }

    /** Finds the mistakes that need no Spark. */
    void check(List<String> inputs, Storage storage) {
        if (!tables.isEmpty() && (format != null || !inputs.isEmpty())) {
            throw new UserError("--table takes the place of INPUT and --format; give one or the other");
        } else if (!isGiven() && inputs.isEmpty()) {
            throw new UserError("name an INPUT, or give --table");
        } else if (!isGiven() && !options.isEmpty()) {
            throw new UserError("--option is for --format and --table");
        } else if (!isGiven()) {
            inputs.forEach(storage::matches);
        }
    }

    /** Returns the rows of the inputs, through the source if one is given. */
    InputSources read(List<String> inputs, InputSettings settings, Session session) throws IOException {
        check(inputs, session.storage());
        return isGiven() ? read(inputs, session) : InputFiles.read(inputs, settings, session);
    }

    /** Iceberg opens a default catalog even to read a folder. Its own choice is Hive, which our Spark lacks. */
    private static void giveIcebergACatalog(RuntimeConfig settings, String folder) {
        String catalog = "spark.sql.catalog.default_iceberg";
        if (settings.getOption(catalog).isEmpty()) {
            settings.set(catalog, "org.apache.iceberg.spark.SparkCatalog");
            settings.set(catalog + ".type", "hadoop");
            settings.set(catalog + ".warehouse", folder);
        }
    }

    InputSources read(List<String> inputs, Session session) throws IOException {
        SparkSession sql = session.engine().sql(), before = SparkSession.active();
        if ("iceberg".equalsIgnoreCase(format) && !inputs.isEmpty()) {
            giveIcebergACatalog(
                    sql.conf(), session.storage().resolve(inputs.get(0)).toString());
        }
        // Connectors take their settings from the thread's active session.
        SparkSession.setActiveSession(sql);
        try {
            InputSources origin = open(inputs, session);
            requireEachOnce(origin.files());
            if (readsPlainFiles()) {
                TableLogs.refuse(
                        origin.files(),
                        inputs.stream().map(session.storage()::resolve).toList(),
                        session.storage());
            }
            return origin;
        } finally {
            SparkSession.setActiveSession(before);
        }
    }

    private boolean readsPlainFiles() {
        return format != null && format.matches("(?i)parquet|orc|avro|csv|json");
    }

    private static void requireEachOnce(List<Path> files) {
        var seen = new HashSet<Path>();
        for (Path file : files) {
            if (Storage.isBrokenLink(file)) {
                throw new UserError("%s is a link to nothing; mend it or remove it", Storage.show(file));
            } else if (!seen.add(file)) {
                throw new UserError("%s is in two of the inputs; name it once", Storage.show(file));
            }
        }
    }

    private InputSources open(List<String> inputs, Session session) {
        var rows = new LinkedHashMap<String, Dataset<Row>>();
        // A database has no path.
        for (String name : format == null ? tables : inputs.isEmpty() ? List.of(format) : inputs) {
            try {
                rows.put(name, load(name, !inputs.isEmpty(), session));
            } catch (Exception e) {
                if (ExceptionUtils.getRootCause(e) instanceof IOException
                        && !(ExceptionUtils.getRootCause(e) instanceof FileNotFoundException)) {
                    throw e;
                }
                String cause = Prose.firstLine(String.valueOf(e.getMessage()));
                throw new UserError(
                        "cannot read %s%s: %s%nA connector's jar goes in GEMTRACK_CLASSPATH, or in spark-submit's --jars.",
                        name, format == null ? "" : " as " + format, cause);
            }
        }
        return InputSources.of(format == null || inputs.isEmpty() ? "table" : "path", rows);
    }

    private Dataset<Row> load(String name, boolean isPath, Session session) {
        Engine engine = session.engine();
        DataFrameReader reader =
                (readsPlainFiles() ? InputFiles.reader(engine) : engine.sql().read()).options(options);
        if (format == null) {
            return reader.table(name);
        }
        return isPath
                ? reader.format(format).load(session.storage().resolve(name).toString())
                : reader.format(format).load();
    }
}
