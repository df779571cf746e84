package org.gemtrack.jobs.engine;

import java.io.File;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.parquet.HadoopReadOptions;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.util.HadoopStreams;
import org.apache.parquet.io.SeekableInputStream;
import org.apache.spark.util.SerializableConfiguration;
import org.gemtrack.jobs.config.UserError;
import org.jspecify.annotations.Nullable;

/** Hadoop's file systems, configured as Spark configures them, and usable before Spark starts and on executors. */
public final class Storage implements Serializable {
    private static final long serialVersionUID = 1;
    private static final String PREFIX = "spark.hadoop.";

    /** Made when first needed, since loading Hadoop takes longer than fitting an event. */
    private @Nullable SerializableConfiguration configuration;

    public Configuration configuration() {
        if (configuration == null) {
            var hadoop = new Configuration();
            for (String name : System.getProperties().stringPropertyNames()) {
                if (name.startsWith(PREFIX)) {
                    hadoop.set(name.substring(PREFIX.length()), System.getProperty(name));
                }
            }
            configuration = new SerializableConfiguration(hadoop);
        }
        return configuration.value();
    }

    /** Turns what a user typed into a full path. */
    public Path resolve(String name) {
        try {
            var path = new Path(name);
            return fileSystem(path).makeQualified(path);
        } catch (IOException | RuntimeException e) {
            throw new UserError("cannot use the path \"%s\": %s", name, String.valueOf(e.getMessage()));
        }
    }

    public FileSystem fileSystem(Path path) throws IOException {
        String scheme = path.toUri().getScheme();
        if (!"file"
                .equals(
                        scheme == null
                                ? FileSystem.getDefaultUri(configuration()).getScheme()
                                : scheme)) {
            return path.getFileSystem(configuration());
        }
        var local = new LocalDisk();
        local.initialize(URI.create("file:///"), configuration());
        return local;
    }

    /** Returns a path as a user would write it. */
    public static String show(Path path) {
        return "file".equals(path.toUri().getScheme()) ? path.toUri().getPath() : path.toString();
    }

    /** Opens a Parquet file of a known length. Pages that have a checksum are verified. */
    public ParquetFileReader openParquet(Path path, long length) throws IOException {
        var file = new org.apache.parquet.io.InputFile() {
            @Override
            public long getLength() {
                return length;
            }

            @Override
            public SeekableInputStream newStream() throws IOException {
                return HadoopStreams.wrap(fileSystem(path).open(path));
            }

            @Override
            public String toString() {
                return show(path);
            }
        };
        return ParquetFileReader.open(
                file,
                HadoopReadOptions.builder(configuration())
                        .usePageChecksumVerification(true)
                        .build());
    }

    /** Follows the links in a local path. */
    public static Path real(Path path) throws IOException {
        return "file".equals(path.toUri().getScheme())
                ? new Path("file", null, new File(path.toUri().getPath()).getCanonicalPath())
                : path;
    }

    /** Reads a small text file, such as one of settings. */
    public String text(String name) {
        try (InputStream in = open(name)) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UserError("cannot read %s: %s", name, String.valueOf(e.getMessage()));
        }
    }

    /**
     * Opens a file that a setting or an option names. A plain name is sought on this machine, then among those sent by
     * spark-submit --files, and then on Hadoop's default file system.
     */
    public InputStream open(String name) throws IOException {
        if (new File(name).exists()) {
            return new FileInputStream(name);
        }
        Path path = resolve(Stream.of("spark.files", "spark.yarn.dist.files")
                .flatMap(key -> Arrays.stream(System.getProperty(key, "").split(",", -1)))
                .filter(sent -> sent.endsWith("/" + name) || sent.endsWith("#" + name))
                .map(sent -> new Path(URI.create(sent.replaceFirst("#.*", ""))).toString())
                .findFirst()
                .orElse(name));
        return fileSystem(path).open(path);
    }

    /** Writes a small text file that an option names. A plain name is on this machine. */
    public void write(String name, String text) {
        try (OutputStream out = name.matches("\\w+:/.*")
                ? fileSystem(resolve(name)).create(resolve(name))
                : new FileOutputStream(name)) {
            out.write(text.getBytes(StandardCharsets.UTF_8));
        } catch (IOException e) {
            throw new UserError("cannot write %s: %s", name, String.valueOf(e.getMessage()));
        }
    }
}
