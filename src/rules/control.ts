// What operators, alarms and people's answers do to a ledger.
export { ringAlarm } from './admission/alarms';
export { pauseFlow, resumeFlow } from './admission/pauses';
export { nextTimesOf } from './admission/schedules';
export { answerCommand } from './events/accept';
export { followUp } from './follow-up';
export { answerQuestion, type QuestionAnswer } from './questions';
export { rerunRun, retryRun, whyNotRetry } from './runs/again';
export { startRun, startWithEvent, type StandIn } from './runs/by-hand';
export { readsItsEvent } from './runs/reads-event';
