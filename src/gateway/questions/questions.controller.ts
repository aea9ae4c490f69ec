import { Controller, Get, Param, Post, Req } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import { z } from 'zod';
import type { Question, QuestionPage } from '../../api/operating';
import { currentTime } from '../../clock';
import { isOpen } from '../../ledger/questions';
import { RunService } from '../../service';
import { stringifyJson } from '../../template';
import { callerOf } from '../access/caller';
import {
  linksOf,
  pageEnd,
  pageFields,
  pageQuery,
  Problem,
  readBody,
  readQuery,
  Route,
  type Written,
} from '../http';
import { Answers } from './answers';
import { questionResponse, questionSchema } from './question-response';

const listQuery = z.object(pageQuery);

@Controller('v1/questions')
export class QuestionsController {
  constructor(
    private readonly service: RunService,
    private readonly answers: Answers,
  ) {}

  @Get()
  @Route({
    id: 'question/listQuestions',
    summary: 'List the open questions',
    query: listQuery,
    answers: {
      200: ['A page, newest first', z.object({ questions: z.array(questionSchema), ...pageFields })],
      400: 'Not a valid query',
    },
  })
  async list(@Req() request: FastifyRequest): Promise<Written<QuestionPage>> {
    const query = readQuery(request, listQuery);
    const page = await this.service.control.questions({ before: query.cursor, limit: query.limit });
    const links = linksOf(request);
    return {
      questions: page.items.map((question) => questionResponse(question, links)),
      ...pageEnd(page, query, links, '/v1/questions', '/v1', '#/question'),
    };
  }

  @Get(':questionId')
  @Route({
    id: 'question/getQuestion',
    summary: 'Get an open question',
    answers: { 200: ['The question', questionSchema], 404: 'No such question is open' },
  })
  async get(@Param('questionId') id: string, @Req() request: FastifyRequest): Promise<Written<Question>> {
    const question = await this.service.control.question(id);
    if (question && isOpen(question, currentTime())) return questionResponse(question, linksOf(request));
    throw new Problem(404, 'unknown-question', `There is no open question ${JSON.stringify(id)}.`);
  }

  @Post(':questionId/answer')
  @Route({
    id: 'question/answerQuestion',
    summary: 'Answer a question',
    body: z.object({ choice: z.string().optional(), fields: z.looseObject({}).optional() }),
    answers: {
      202: 'The answer is stored',
      400: 'The choice or the fields do not fit',
      404: 'No such question',
      409: 'It has been answered, or its run no longer waits for it',
    },
  })
  async answer(@Param('questionId') id: string, @Req() request: FastifyRequest): Promise<void> {
    const body = await readBody(request, 'event');
    const fields = body.value('fields') ?? null;
    await this.answers.give(request, id, {
      choice: body.text('choice'),
      fields: fields === null ? undefined : stringifyJson(fields),
      by: callerOf(request)?.name,
    });
  }
}
