package io.sunder.batch;

import io.sunder.exec.Workers;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Asks a storage many things at once, since on an object store each answer takes tens of milliseconds. */
final class Requests {
    private static final int AT_ONCE = 32;

    @FunctionalInterface
    interface Question<T, R> {
        R ask(T item) throws IOException;
    }

    private Requests() {}

    /** Returns the answer for each item, in their order. */
    static <T, R> Map<T, R> each(Collection<T> items, Question<T, R> question) {
        List<T> distinct = items.stream().distinct().toList();
        Map<T, R> answers = Collections.synchronizedMap(new LinkedHashMap<>());
        distinct.forEach(item -> answers.put(item, null));
        try (Workers workers = Workers.of(Math.max(1, Math.min(AT_ONCE, distinct.size())))) {
            workers.forEach(distinct.size(), (n, worker) -> {
                try {
                    answers.put(distinct.get(n), question.ask(distinct.get(n)));
                } catch (IOException e) {
                    throw new UncheckedIOException(e);
                }
            });
        }
        return answers;
    }
}
