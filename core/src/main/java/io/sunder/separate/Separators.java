package io.sunder.separate;

import io.sunder.audio.InputException;
import io.sunder.method.Method;
import io.sunder.pipeline.Catalogue;
import java.util.List;

/** Where separation starts: {@code Separators.auto().separate(mixture, filters)}. */
public final class Separators {
    private Separators() {}

    /** Returns the default separator, which finds its own settings. */
    public static Separator auto() {
        return named("auto");
    }

    /**
     * Returns the separator for one of the {@link #names()}, with its default settings.
     *
     * @throws InputException if there is no such method
     */
    public static Separator named(String method) {
        for (Method candidate : Catalogue.methods()) {
            if (candidate.name().equals(method)) {
                return new Separator(candidate);
            }
        }
        throw new InputException("There is no method '" + method + "'; use one of " + String.join(", ", names()) + ".");
    }

    /** Returns the methods' names, the default first. */
    public static List<String> names() {
        return Catalogue.methods().stream().map(Method::name).toList();
    }
}
