/* The decoder pool's functions under their other public names. */
#include <jscc/decoder.h>

jscc_team *jscc_team_create(const jscc_code *code, const jscc_decoder_settings *settings,
                            int threads, jscc_error *error)
{
    return jscc_decoder_pool_create(code, settings, threads, error);
}

void jscc_team_destroy(jscc_team *team)
{
    jscc_decoder_pool_destroy(team);
}

size_t jscc_team_threads(const jscc_team *team)
{
    return jscc_decoder_pool_threads(team);
}

jscc_decoder *jscc_team_leader(jscc_team *team)
{
    return jscc_decoder_pool_first(team);
}

void jscc_team_run(jscc_team *team, const jscc_batch *batch)
{
    jscc_decoder_pool_run(team, batch);
}
