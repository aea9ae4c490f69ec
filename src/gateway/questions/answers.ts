import { Injectable } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import type { QuestionAnswer } from '../../rules/control';
import { RunService } from '../../service';
import { ActivityLog } from '../activity/activity-log';

/** Answers questions, from the API and from their own pages alike. */
@Injectable()
export class Answers {
  constructor(
    private readonly service: RunService,
    private readonly activity: ActivityLog,
  ) {}

  async give(request: FastifyRequest, id: string, answer: QuestionAnswer): Promise<void> {
    const { title, flow, runId, answer: given } = await this.service.control.answerQuestion(id, answer);
    const choice = given?.choice === undefined ? '' : ` with ${JSON.stringify(given.choice)}`;
    const message = `Answered ${JSON.stringify(title.slice(0, 200))}${choice}`;
    await this.activity.record(request, {
      by: answer.by,
      action: 'question.answer',
      target: id,
      message,
      flow,
      runId,
    });
  }
}
