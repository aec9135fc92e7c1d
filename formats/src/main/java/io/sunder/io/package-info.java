/** Audio, filter and label files. Start at {@link io.sunder.io.AudioFiles} and {@link io.sunder.io.FilterFiles}. */
package io.sunder.io;
