package io.sunder.output;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Objects;

/** Which Sunder this is. */
public final class Release {
    private Release() {}

    /** Returns the release's number. It is a resource, since a jar's manifest is lost where jars are merged. */
    public static String version() {
        try (InputStream in = Objects.requireNonNull(Release.class.getResourceAsStream("version.txt"))) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
