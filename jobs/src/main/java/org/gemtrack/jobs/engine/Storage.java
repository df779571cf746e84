package org.gemtrack.jobs.engine;

import java.io.File;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.GlobExpander;
import org.apache.hadoop.fs.GlobPattern;
import org.apache.hadoop.fs.Path;
import org.apache.spark.SparkConf;
import org.apache.spark.deploy.SparkHadoopUtil;
import org.apache.spark.util.SerializableConfiguration;
import org.gemtrack.jobs.config.UserError;
import org.gemtrack.jobs.text.Lines;
import org.jspecify.annotations.Nullable;

/** Hadoop's file systems, configured as Spark configures them, and usable before Spark starts and on executors. */
public final class Storage implements Serializable {

    /** The options by which Spark's readers use {@link LocalDisk}, so that no stale checksum file stops them. */
    public static final Map<String, String> LOCAL_DISK =
            Map.of("fs.file.impl", LocalDisk.class.getName(), "fs.file.impl.disable.cache", "true");

    /** Made when first needed, since loading Hadoop takes longer than fitting an event. */
    private @Nullable SerializableConfiguration configuration;

    public Storage() {}

    /** Takes the configuration of a Spark that is running. */
    public Storage(Configuration hadoop) {
        configuration = new SerializableConfiguration(hadoop);
    }

    public Configuration configuration() {
        if (configuration == null) {
            configuration = new SerializableConfiguration(SparkHadoopUtil.get().newConfiguration(new SparkConf()));
        }
        return configuration.value();
    }

    /** Turns what a user typed into a full path. */
    public Path resolve(String name) {
        try {
            // A colon ends a scheme only if a slash follows it.
            Path path = name.matches("[a-zA-Z][\\w+.-]*:/.*") || !name.contains(":")
                    ? new Path(name)
                    : new Path(null, null, name);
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

    /** Returns the files and folders that a name stands for. It is a glob only if nothing has that name. */
    public List<FileStatus> matches(String name) {
        Path path = resolve(name);
        try {
            FileSystem system = fileSystem(path);
            if (system.exists(path)) {
                return List.of(system.getFileStatus(path));
            }
            var matches = new ArrayList<FileStatus>();
            for (String pattern : GlobExpander.expand(path.toUri().getPath())) {
                matches.addAll(glob(
                        system, new Path(path.toUri().getScheme(), path.toUri().getAuthority(), pattern)));
            }
            if (!matches.isEmpty()) {
                return matches.stream().sorted().toList();
            }
        } catch (IOException | IllegalArgumentException e) {
            throw new UserError("cannot list the input %s: %s", show(path), String.valueOf(e.getMessage()));
        }
        throw new UserError("the input %s does not exist", show(path));
    }

    /** Hadoop's own walk fails in any folder that has a name with a colon. */
    private static List<FileStatus> glob(FileSystem system, Path pattern) throws IOException {
        if (pattern.toUri().getPath().chars().noneMatch(c -> "*?[{\\".indexOf(c) >= 0)) {
            return system.exists(pattern) ? List.of(system.getFileStatus(pattern)) : List.of();
        }
        var name = new GlobPattern(pattern.getName());
        var matches = new ArrayList<FileStatus>();
        for (FileStatus folder : glob(system, pattern.getParent())) {
            if (folder.isDirectory()) {
                matches.addAll(List.of(system.listStatus(
                        folder.getPath(),
                        entry -> name.matches(entry.getName()) && (isVisible(entry) || !name.hasWildcard()))));
            } else if (isBrokenLink(folder.getPath())) {
                // It may have held a match, so it is handed on to be named.
                matches.add(folder);
            }
        }
        return matches;
    }

    /** Tells whether a local path is a link to nothing. */
    public static boolean isBrokenLink(Path path) {
        return "file".equals(path.toUri().getScheme())
                && LocalDisk.isBrokenLink(new File(path.toUri().getPath()));
    }

    public static boolean isVisible(Path path) {
        return !path.getName().startsWith(".") && !path.getName().startsWith("_");
    }

    /** Returns the path of a URI from Spark. Some sources do not encode theirs. */
    public static Path fromSpark(String uri) {
        try {
            return new Path(new Path(new URI(uri)).toString());
        } catch (URISyntaxException e) {
            return new Path(uri);
        }
    }

    /** Returns a path as a user would write it. */
    public static String show(Path path) {
        return "file".equals(path.toUri().getScheme()) ? path.toUri().getPath() : path.toString();
    }

    /** Returns the files in a folder, at any depth; none, if it does not exist. */
    public static List<Path> files(FileSystem system, Path folder) throws IOException {
        var found = new ArrayList<Path>();
        for (FileStatus entry : system.exists(folder) ? system.listStatus(folder) : new FileStatus[0]) {
            found.addAll(entry.isDirectory() ? files(system, entry.getPath()) : List.of(entry.getPath()));
        }
        return found;
    }

    /** Follows the links in a local path. */
    public static Path real(Path path) throws IOException {
        return "file".equals(path.toUri().getScheme())
                ? new Path("file", null, new File(path.toUri().getPath()).getCanonicalPath())
                : path;
    }

    /** Reads a file of settings. A selection or a name that was not wholly decoded would match nothing. */
    public String settings(String name) {
        String text = text(name);
        String bare = text.replaceAll("(\"[^\"\\n]*+\")|(#|//).*", "$1");
        int fault = bare.indexOf(Lines.UNDECODED);
        if (fault >= 0) {
            throw new UserError(
                    "%s:%d: this line is not UTF-8; save the file as UTF-8",
                    name, bare.substring(0, fault + 1).lines().count());
        }
        return text;
    }

    /** Reads a small text file. */
    public String text(String name) {
        try (InputStream in = open(name)) {
            return Lines.text(in, name);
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
