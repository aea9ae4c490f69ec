import { Controller, Get, Param, Post, Req, Res } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import type { FastifyReply, FastifyRequest } from 'fastify';
import type { QuestionRecord } from '../../ledger/questions';
import { Refusal, RunService } from '../../service';
import { readText, timeResponse } from '../http';
import { html, type Html } from '../http/html';
import { Answers } from './answers';
import { fieldsIn, questionForm } from './question-form';
import { questionPage } from './question-page';

/** Who answered, since the page needs no sign-in. */
const HOLDER = 'link';

function about({ flow, deadline }: QuestionRecord): Html {
  const until = timeResponse(deadline)?.slice(0, 16).replace('T', ' ');
  return html`<p class="about">Asked by the flow ${flow}.${until && ` Open until ${until} UTC.`}</p>`;
}

function closed(reply: FastifyReply, status: number): string {
  const causes = html`<p>It has been answered, its time has run out, or the link is not whole.</p>`;
  return questionPage(reply, status, 'This question is not open', causes);
}

/** The page that `Ask.url` leads to. Only its form answers, since mail scanners open links. */
@Controller('ask/:token')
@ApiExcludeController()
export class QuestionLinkController {
  constructor(
    private readonly service: RunService,
    private readonly answers: Answers,
  ) {}

  @Get()
  async show(
    @Param('token') token: string,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<string> {
    const question = await this.service.control.questionByToken(token);
    if (!question) return closed(reply, 404);
    return questionPage(reply, 200, question.title, html`${about(question)}${questionForm(question)}`);
  }

  @Post()
  async answer(
    @Param('token') token: string,
    @Req() request: FastifyRequest,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<string> {
    const question = await this.service.control.questionByToken(token);
    if (!question) return closed(reply, 404);
    const typed = new URLSearchParams(await readText(request, 'event'));
    const choice = typed.get('choice') ?? undefined;
    try {
      await this.answers.give(request, question.id, {
        choice,
        fields: fieldsIn(typed, question),
        by: HOLDER,
      });
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      if (error.code !== 'invalid-input') return closed(reply, 409);
      const form = html`${about(question)}
        <p role="alert">${error.message}</p>
        ${questionForm(question, typed)}`;
      return questionPage(reply, 400, question.title, form);
    }
    const recorded = html`Your answer${choice !== undefined && html`, <strong>${choice}</strong>,`} has been
    recorded.`;
    return questionPage(
      reply,
      200,
      question.title,
      html`<p role="status">${recorded} You can close this page.</p>`,
    );
  }
}
