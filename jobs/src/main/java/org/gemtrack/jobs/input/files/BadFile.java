package org.gemtrack.jobs.input.files;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.hadoop.fs.Path;
import org.apache.parquet.io.ParquetDecodingException;
import org.gemtrack.jobs.config.UserError;
import org.gemtrack.jobs.engine.Storage;
import org.gemtrack.jobs.text.TextError;

/** A file that cannot be read as what it claims to be. A fault of the storage is never one. */
public final class BadFile extends UserError {

    /** What decoders throw at bytes that make no sense. */
    private static final List<Class<?>> DAMAGE =
            List.of(ParquetDecodingException.class, IndexOutOfBoundsException.class, NegativeArraySizeException.class);

    private final Path path;

    BadFile(Path path, String problem) {
        super("%s: %s", Storage.show(path), problem);
        this.path = path;
    }

    BadFile(Path path, TextError line) {
        super("%s", String.valueOf(line.getMessage()));
        this.path = path;
    }

    Path path() {
        return path;
    }

    /** Finds the file whose damage made a job fail. Spark names the file in which any read fails, whatever the cause. */
    static Optional<BadFile> behind(Throwable failure, List<Path> files) {
        List<Throwable> causes = ExceptionUtils.getThrowableList(failure);
        Throwable root = causes.get(causes.size() - 1);
        if (root instanceof BadFile bad) {
            return Optional.of(bad);
        }
        // Parquet reads a row group's bytes before it decodes any, and its page headers are Thrift.
        boolean damage = causes.stream()
                .anyMatch(cause -> DAMAGE.stream().anyMatch(type -> type.isInstance(cause))
                        || cause.getClass().getName().contains(".thrift."));
        if (!damage || root instanceof VirtualMachineError) {
            return Optional.empty();
        }
        String said = causes.stream().map(Throwable::getMessage).collect(Collectors.joining(" "));
        return files.stream()
                .filter(file -> said.contains(file.toUri().getRawPath())
                        || said.contains(file.toUri().getPath()))
                .max(Comparator.comparingInt(file -> file.toString().length()))
                .map(file -> new BadFile(
                        file, "this Parquet file is damaged, for a page cannot be decoded; copy or write it again"));
    }
}
