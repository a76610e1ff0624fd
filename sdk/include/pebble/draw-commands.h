// Vector images (PDC files). An image, or a frame of a sequence, has a list of commands; each is a path or a circle.
#pragma once

#include "drawing.h"

typedef struct GDrawCommand GDrawCommand;
typedef struct GDrawCommandList GDrawCommandList;
typedef struct GDrawCommandImage GDrawCommandImage;
typedef struct GDrawCommandFrame GDrawCommandFrame;
typedef struct GDrawCommandSequence GDrawCommandSequence;

// Images

/// Loads a PDC image onto the heap. Returns NULL on failure.
GDrawCommandImage *gdraw_command_image_create_with_resource(uint32_t resource_id);
/// A copy of an image, or NULL.
GDrawCommandImage *gdraw_command_image_clone(GDrawCommandImage *image);
/// Frees an image.
void gdraw_command_image_destroy(GDrawCommandImage *image);
/// Draws an image with its top left corner at `offset`.
void gdraw_command_image_draw(GContext *ctx, GDrawCommandImage *image, GPoint offset);
/// The size that an image declares.
GSize gdraw_command_image_get_bounds_size(GDrawCommandImage *image);
/// Changes the size that an image declares. Its shapes are not scaled.
void gdraw_command_image_set_bounds_size(GDrawCommandImage *image, GSize size);
/// An image's commands.
GDrawCommandList *gdraw_command_image_get_command_list(GDrawCommandImage *image);

// Sequences

/// Loads a PDC sequence onto the heap. Returns NULL on failure.
GDrawCommandSequence *gdraw_command_sequence_create_with_resource(uint32_t resource_id);
/// A copy of a sequence, or NULL.
GDrawCommandSequence *gdraw_command_sequence_clone(GDrawCommandSequence *sequence);
/// Frees a sequence.
void gdraw_command_sequence_destroy(GDrawCommandSequence *sequence);
/// The frame that is due at this time from the start.
GDrawCommandFrame *gdraw_command_sequence_get_frame_by_elapsed(GDrawCommandSequence *sequence, uint32_t elapsed_ms);
/// The frame at this position, or NULL.
GDrawCommandFrame *gdraw_command_sequence_get_frame_by_index(GDrawCommandSequence *sequence, uint32_t index);
/// The number of frames in one play.
uint32_t gdraw_command_sequence_get_num_frames(GDrawCommandSequence *sequence);
/// How many milliseconds all its plays take, or PLAY_DURATION_INFINITE.
uint32_t gdraw_command_sequence_get_total_duration(GDrawCommandSequence *sequence);
/// How many times it plays, or PLAY_COUNT_INFINITE.
uint32_t gdraw_command_sequence_get_play_count(GDrawCommandSequence *sequence);
/// Sets how many times it plays.
void gdraw_command_sequence_set_play_count(GDrawCommandSequence *sequence, uint32_t count);
/// The size that a sequence declares.
GSize gdraw_command_sequence_get_bounds_size(GDrawCommandSequence *sequence);
/// Changes the size that a sequence declares. Its shapes are not scaled.
void gdraw_command_sequence_set_bounds_size(GDrawCommandSequence *sequence, GSize size);

/// Draws one frame of a sequence with its top left corner at `offset`.
void gdraw_command_frame_draw(GContext *ctx, GDrawCommandSequence *sequence, GDrawCommandFrame *frame, GPoint offset);
/// A frame's commands.
GDrawCommandList *gdraw_command_frame_get_command_list(GDrawCommandFrame *frame);
/// For how many milliseconds a frame shows.
uint32_t gdraw_command_frame_get_duration(GDrawCommandFrame *frame);
/// Sets for how long a frame shows.
void gdraw_command_frame_set_duration(GDrawCommandFrame *frame, uint32_t duration_ms);

// Lists

/// Returns true to go on to the next command.
typedef bool (*GDrawCommandListIteratorCb)(GDrawCommand *command, uint32_t index, void *context);

/// Draws all the commands of a list, in order.
void gdraw_command_list_draw(GContext *ctx, GDrawCommandList *list);
/// The length of a list.
uint32_t gdraw_command_list_get_num_commands(GDrawCommandList *list);
/// The command at this position, or NULL.
GDrawCommand *gdraw_command_list_get_command(GDrawCommandList *list, uint16_t index);
/// Calls `callback` for each command.
void gdraw_command_list_iterate(GDrawCommandList *list, GDrawCommandListIteratorCb callback, void *context);

// Commands

typedef enum {
  GDrawCommandTypeInvalid,
  GDrawCommandTypePath,
  GDrawCommandTypeCircle,
  GDrawCommandTypePrecisePath,  ///< Its points are in eighths of a pixel.
} GDrawCommandType;

/// Draws one command.
void gdraw_command_draw(GContext *ctx, GDrawCommand *command);
/// Which shape a command draws.
GDrawCommandType gdraw_command_get_type(GDrawCommand *command);
/// The colour inside the shape.
GColor gdraw_command_get_fill_color(GDrawCommand *command);
/// Sets the colour inside the shape.
void gdraw_command_set_fill_color(GDrawCommand *command, GColor color);
/// The colour of the outline.
GColor gdraw_command_get_stroke_color(GDrawCommand *command);
/// Sets the colour of the outline.
void gdraw_command_set_stroke_color(GDrawCommand *command, GColor color);
/// The width of the outline.
uint8_t gdraw_command_get_stroke_width(GDrawCommand *command);
/// Sets the width of the outline; 0 draws none.
void gdraw_command_set_stroke_width(GDrawCommand *command, uint8_t width);
/// Whether the command is skipped.
bool gdraw_command_get_hidden(GDrawCommand *command);
/// Sets whether the command is skipped.
void gdraw_command_set_hidden(GDrawCommand *command, bool hidden);
/// How many points the command has. A circle's point is its centre.
uint16_t gdraw_command_get_num_points(GDrawCommand *command);
/// One of the command's points.
GPoint gdraw_command_get_point(GDrawCommand *command, uint16_t index);
/// Moves one of the command's points.
void gdraw_command_set_point(GDrawCommand *command, uint16_t index, GPoint point);
/// Whether a path's last point is left unjoined to its first.
bool gdraw_command_get_path_open(GDrawCommand *command);
/// Sets whether a path's last point is left unjoined to its first.
void gdraw_command_set_path_open(GDrawCommand *command, bool is_open);
/// A circle's radius.
uint16_t gdraw_command_get_radius(GDrawCommand *command);
/// Sets a circle's radius.
void gdraw_command_set_radius(GDrawCommand *command, uint16_t radius);
